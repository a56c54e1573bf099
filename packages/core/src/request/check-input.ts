// Unknown parameters are ignored, so each of these mistakes would pass for a request without a filter.
import { filterError, quote, spanOf } from '../errors.js';
import { isRecord } from '../syntax/json-value.js';

/** A space, an operator or a call in the first name. Other formats have these between brackets. */
const BARE_FILTER = /^\s*(?:[^\s=&?/[<>(!]+\s+[^\s&]|[^\s=&?/[<>(!]*[<>(!])/;

export function checkIsQueryString(text: string): void {
  if (!BARE_FILTER.test(text)) {
    return;
  }
  const message =
    'Expected a query string, such as filter=…. To give a filter alone, pass { filter }.';
  throw filterError('syntax', message, { param: 'body', span: spanOf('') });
}

/** The same test for each name in turn, which also refuses what a bare `&` leaves of `filter=a=1 && b=2`. */
export function refusingCuts(isWanted: (name: string) => boolean): (name: string) => boolean {
  let previous: string | undefined;
  return (name) => {
    if (previous !== undefined && name.startsWith(' ')) {
      const message = `An & ends ${quote(previous)} before ${quote(name.trim())}. Join conditions with "and", and write an & as %26.`;
      throw filterError('syntax', message, {
        param: previous.split('[')[0] as string,
        span: spanOf(''),
      });
    }
    const wanted = isWanted(name);
    if (name !== '') {
      previous = wanted ? name : undefined;
    }
    return wanted;
  };
}

/** An instance of the application's own class may hold them, as NestJS's do. */
export function checkHoldsParameters(input: object): void {
  if (isRecord(input)) {
    return;
  }
  const { url } = input as { readonly url?: unknown };
  if (typeof url === 'function') {
    throw new TypeError('Expected the parameters. Pass url() or params() of a builder.');
  }
  if (typeof url === 'string' && 'method' in input && ('headers' in input || 'header' in input)) {
    throw new TypeError(
      'Expected the parameters, not the whole request. Pass its url, its query or its body.',
    );
  }
  const kind = Object.prototype.toString.call(input).slice('[object '.length, -1);
  if (kind !== 'Object') {
    throw new TypeError(`Expected the parameters as a plain object, not a ${kind}.`);
  }
}
