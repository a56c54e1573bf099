// Unknown parameters are ignored, so each mistake that is refused here would otherwise pass for a
// request with less of a filter, or none, and give too many rows.
import { filterError, quote, startOfParam } from '../errors.js';
import { isRecord } from '../syntax/json-value.js';

/** Chooses, by name, the parameters to read. */
export type NameTest = (name: string) => boolean;

/**
 * A first name with a space, an operator or a call in it, as in `price gt 5`, `price>5` or
 * `mine()`. The search stops at `[`, since other formats have such names as `filter[price>]`.
 */
const BARE_FILTER = /^\s*(?:[^\s=&?/[<>(!]+\s+[^\s&]|[^\s=&?/[<>(!]*[<>(!])/;

/** Throws a `FilterError` if a filter's text was passed where a query string belongs. */
export function checkIsQueryString(text: string): void {
  if (BARE_FILTER.test(text)) {
    const message =
      'Expected a query string, such as filter=…. To give a filter alone, pass { filter }.';
    throw filterError('syntax', message, startOfParam('body'));
  }
}

/**
 * Wraps `isWanted` so that it also throws a `FilterError` when an unencoded `&` has cut a wanted
 * value short. `filter=a=1 && b=2` arrives as the names `filter`, an empty one and ` b`, so the
 * sign is a name that starts with a space. Call the result with each name in order.
 */
export function refusingCutValues(isWanted: NameTest): NameTest {
  let previousWanted: string | undefined;
  return (name) => {
    if (previousWanted !== undefined && name.startsWith(' ')) {
      const message = `An & ends ${quote(previousWanted)} before ${quote(name.trim())}. Join conditions with "and", and write an & as %26.`;
      throw filterError('syntax', message, startOfParam(withoutBrackets(previousWanted)));
    }
    const wanted = isWanted(name);
    if (name !== '') {
      previousWanted = wanted ? name : undefined;
    }
    return wanted;
  };
}

/** Gives `sort` for `sort[]` or `sort[0]`. */
export function withoutBrackets(name: string): string {
  const bracket = name.indexOf('[');
  return bracket === -1 ? name : name.slice(0, bracket);
}

/**
 * Throws a `TypeError` for an object whose keys are not the parameters: a builder of the typed
 * client, a whole HTTP request, or a built-in such as a `Map` or a `Promise`. An instance of the
 * application's own class passes, since NestJS puts parameters in those.
 */
export function checkHoldsParameters(input: object): void {
  if (isRecord(input)) {
    return;
  }
  const { url } = input as { readonly url?: unknown };
  if (typeof url === 'function') {
    throw new TypeError('Expected the parameters. Pass url() or params() of a builder.');
  }
  const hasHeaders = 'headers' in input || 'header' in input;
  if (typeof url === 'string' && 'method' in input && hasHeaders) {
    throw new TypeError(
      'Expected the parameters, not the whole request. Pass its url, its query or its body.',
    );
  }
  const tag = Object.prototype.toString.call(input);
  const kind = tag.slice('[object '.length, -']'.length);
  if (kind !== 'Object') {
    throw new TypeError(`Expected the parameters as a plain object, not a ${kind}.`);
  }
}
