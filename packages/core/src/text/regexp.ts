import { invalidValue, Refusal } from '../errors.js';
import { parseEmbedded } from './embedded-syntax.js';
import { categoryRanges, complement, type Ranges } from './ranges.js';
import { parse } from './regexp-parser.generated.js';

type Tree<Leaf> =
  | Leaf
  | { readonly kind: 'choice'; readonly options: readonly Tree<Leaf>[] }
  | { readonly kind: 'sequence'; readonly items: readonly Tree<Leaf>[] }
  | {
      readonly kind: 'repeat';
      readonly item: Tree<Leaf>;
      readonly min: number;
      /** Null for no upper bound, as in `a*`. */
      readonly max: number | null;
    };

/**
 * A parsed regular expression, which matches a whole string. Every class is written out as code
 * points, so no database's own Unicode tables decide what matches.
 */
export type Regexp = Tree<{ readonly kind: 'set'; readonly ranges: Ranges }>;

/** A character or a class as spec/regexp.peggy gives it. */
interface WrittenSet {
  readonly kind: 'set';
  readonly negated: boolean;
  /** Ranges of code points, and categories such as `\p{Lu}`. */
  readonly members: readonly (string | readonly [number, number])[];
}

type Written = Tree<WrittenSet>;

/** PostgreSQL refuses a count above 255, as in `a{256}`. It also keeps the automaton small. */
const MAX_SIZE = 255;

/**
 * NUL and the surrogates. No string value holds them, and no class may, or SQL could not spell it.
 */
const NOT_CHARACTERS: Ranges = [
  [0, 0],
  [0xd800, 0xdfff],
];

const ADVICE =
  'It follows RFC 9485 and matches the whole string, so it has no ^ or $, and [0-9] in place of \\d.';

/**
 * Reads the value of `matches`. Throws a `Refusal` unless it is an I-Regexp (RFC 9485) within the
 * limits.
 */
export function parseRegexp(text: string): Regexp {
  const written = parseEmbedded(text, 'A pattern', ADVICE, parse) as Written;
  if (sizeOf(written) > MAX_SIZE) {
    throw new Refusal(
      'limit_exceeded',
      `A pattern has at most ${MAX_SIZE} characters once its counts are written out.`,
    );
  }
  return resolve(written);
}

/** How many characters and classes it has once its counts are written out: `(ab){3}` has 6. */
function sizeOf(node: Written): number {
  if (node.kind === 'set') {
    return 1;
  }
  if (node.kind === 'repeat') {
    const copies = Math.max(node.max ?? node.min, 1);
    return sizeOf(node.item) * copies;
  }
  const children = node.kind === 'choice' ? node.options : node.items;
  let size = 0;
  for (const child of children) {
    size += sizeOf(child);
  }
  // An empty group counts as one, or `(){999999999}` would be within the limit.
  return Math.max(size, 1);
}

/** Writes out each class as ranges, and drops each choice or sequence that has only one part. */
function resolve(node: Written): Regexp {
  switch (node.kind) {
    case 'set':
      return { kind: 'set', ranges: rangesOf(node) };
    case 'repeat':
      if (node.max !== null && node.max < node.min) {
        throw invalidValue('A count in the pattern runs backwards.');
      }
      return { ...node, item: resolve(node.item) };
    case 'choice':
      if (node.options.length === 1) {
        return resolve(node.options[0] as Written);
      }
      return { ...node, options: node.options.map(resolve) };
    case 'sequence':
      if (node.items.length === 1) {
        return resolve(node.items[0] as Written);
      }
      return { ...node, items: node.items.map(resolve) };
  }
}

function rangesOf(set: WrittenSet): Ranges {
  const listed = set.members.flatMap((member) =>
    typeof member === 'string' ? categoryRanges(member) : [member],
  );
  if (listed.some(([low, high]) => low > high)) {
    throw invalidValue('A range in the pattern runs backwards.');
  }
  // Going by what is left out also sorts and merges the ranges.
  const excluded = set.negated ? listed : complement(listed);
  return complement([...NOT_CHARACTERS, ...excluded]);
}
