import { isDeterministic, type Ranges, type Regexp } from '@filterspec/core/backend';

/** PCRE compiles a pattern into at most 64 kB, at up to 9 bytes a range. */
const MAX_RANGES = 4000;

/** PCRE gives up after ten million tries, and tries each option of a loop at each character. */
const MAX_LOOPED_OPTIONS = 8;

function rangesIn(node: Regexp): Ranges {
  if (node.kind === 'set') {
    return node.ranges;
  }
  if (node.kind !== 'repeat') {
    return (node.kind === 'choice' ? node.options : node.items).flatMap(rangesIn);
  }
  const once = rangesIn(node.item);
  return node.item.kind === 'set'
    ? once
    : new Array<Ranges>(node.max ?? node.min + 1).fill(once).flat();
}

/**
 * MariaDB backtracks, and answers "no match" when it gives up. It is given only patterns that leave it no choice,
 * and those that look for a fixed-length middle between two runs, such as `.*ab[0-9].*`.
 */
function cannotBacktrack(regexp: Regexp): boolean {
  const isRun = (node: Regexp | undefined): boolean =>
    node?.kind === 'repeat' && node.item.kind === 'set';
  const isFixed = (node: Regexp): boolean =>
    node.kind === 'set' || (isRun(node) && 'min' in node && node.min === node.max);
  const items = regexp.kind === 'sequence' ? regexp.items : [regexp];
  const isSearch = items.every(
    (item, i) => isFixed(item) || (isRun(item) && (i === 0 || i === items.length - 1)),
  );
  return isSearch || isDeterministic(regexp);
}

function loopedOptions(node: Regexp, isLooped: boolean): number {
  if (node.kind === 'set') {
    return 0;
  }
  if (node.kind === 'repeat') {
    const isOptional = isLooped && node.min !== node.max;
    return Number(isOptional) + loopedOptions(node.item, isLooped || node.max === null);
  }
  const own = isLooped && node.kind === 'choice' ? node.options.length : 0;
  return (node.kind === 'choice' ? node.options : node.items).reduce(
    (sum, child) => sum + loopedOptions(child, isLooped),
    own,
  );
}

/** Why the pattern cannot be given to MySQL or MariaDB, if it cannot. */
export function regexpRefusal(regexp: Regexp): string | undefined {
  if (!cannotBacktrack(regexp)) {
    return 'On MySQL and MariaDB, each character must leave a pattern one way to go on, apart from a run at each end.';
  }
  const isTooLarge =
    rangesIn(regexp).length > MAX_RANGES || loopedOptions(regexp, false) > MAX_LOOPED_OPTIONS;
  return isTooLarge ? 'This pattern is too large for MySQL and MariaDB.' : undefined;
}
