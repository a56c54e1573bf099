import { invalidValue, quote, Refusal } from '../errors.js';
import type { Param, Query } from '../request/query.js';
import type { Resource } from '../resource/resource.js';
import { nearest } from '../suggest.js';

/** The parameters that shape rows, and so mean nothing for groups. */
const ROW_PARAMS = ['select', 'include', 'distinct'] as const;

/** The faults in `limit`, `offset` and `tz`, and in how parameters are combined. */
export function conflicts(
  query: Query,
  { limits }: Resource,
  isGrouped: boolean,
  isValidZone: boolean,
): [Param, Refusal][] {
  const found: [Param, Refusal][] = [];
  if ((query.limit ?? 0) > limits.limit) {
    const message = `"limit" is at most ${limits.limit}.`;
    found.push(['limit', new Refusal('limit_exceeded', message, [String(limits.limit)])]);
  }
  if ((query.offset ?? 0) > Number.MAX_SAFE_INTEGER) {
    found.push(['offset', invalidValue('"offset" is too large.')]);
  }
  if (query.after !== undefined && query.before !== undefined) {
    found.push(['before', invalidValue('Give "after" or "before", not both.')]);
  }
  const hasCursor = (query.after ?? query.before) !== undefined;
  if (query.offset && hasCursor) {
    found.push(['offset', invalidValue('Give "offset" or a cursor, not both.')]);
  }
  if (!isGrouped && query.having !== undefined) {
    found.push(['having', invalidValue('"having" needs "group" or "aggregate".')]);
  }
  for (const param of ROW_PARAMS) {
    if (isGrouped && query[param]?.length) {
      found.push([param, invalidValue(`"${param}" cannot be used with "group" or "aggregate".`)]);
    }
  }
  if (!isValidZone) {
    const tz = query.tz as string;
    const message = `${quote(tz)} is not an IANA time zone, such as Europe/Oslo.`;
    found.push(['tz', invalidValue(message, nearest(tz, Intl.supportedValuesOf('timeZone')))]);
  }
  return found;
}
