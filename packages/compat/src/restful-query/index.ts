import type { Format } from '@filterspec/core';
import { resolveStorageZone } from '@filterspec/core/backend';
import { type Entry, namesOf } from '../common/entries.js';
import { junction } from '../common/expression.js';
import { type Source, wholeOf } from '../common/origin.js';
import { badValue, onlyValue } from '../common/plain-values.js';
import { Request } from '../common/request.js';
import {
  type LikeOptions,
  likeOperators,
  sqlFilter,
  type ValueReader,
} from '../sql-style/sql-filter.js';
import { readSortTerm } from '../sql-style/sql-order.js';
import { isListed, keyedConditions, listedConditions, testsOf } from './conditions.js';
import { naturalTime } from './natural-time.js';

export interface RestfulQueryOptions extends LikeOptions {
  /** What `in` and `notin` split a value at. Default: a comma. */
  readonly delimiter?: string;
}

const SORT_TERM =
  /^(?<name>[\w.]+)[- ](?:asc|up|(?<descending>desc|down))(?:[- ]nulls[- ](?:last|(?<nullsFirst>first)))?$/di;

/** Reads `query[created_at][gt]=2 weeks ago&query[_sort]=name-up`, as the Ruby gem restful_query does. */
export function restfulQuery(options: RestfulQueryOptions = {}): Format {
  const { delimiter = ',' } = options;
  if (delimiter === '') {
    throw new TypeError('"delimiter" cannot be empty.');
  }
  const like = likeOperators(options);
  return {
    name: 'restful_query',
    read(input, context) {
      const request = new Request(input, context, { own: { query: 'filter' } });
      const entries = request.entries('query');
      const setting = (name: string): Source[] =>
        entries.flatMap((entry) =>
          settingOf(entry) === name && entry.source.text.trim() ? entry.source : [],
        );
      const given = entries.filter((entry) => settingOf(entry) === undefined);
      const tests = [
        ...keyedConditions(given.filter((entry) => !isListed(entry))),
        ...listedConditions(given.filter(isListed)),
      ].flatMap((condition) => testsOf(condition, like, delimiter));

      return request.finish({
        filter: sqlFilter(
          request,
          [junction(joinOf(onlyValue(setting('join'))), tests)],
          timeReader(request),
        ),
        sort: setting('_sort').map((source) =>
          readSortTerm(request, wholeOf(source), SORT_TERM, 'name-desc'),
        ),
      });
    },
  };
}

function settingOf(entry: Entry): string | undefined {
  const [name, extra] = namesOf(entry);
  return extra === undefined && (name === 'join' || name === '_sort') ? name : undefined;
}

function joinOf(source: Source | undefined): 'and' | 'or' {
  const join = source?.text.trim().toLowerCase() ?? 'and';
  if (join === 'and' || join === 'or') {
    return join;
  }
  throw badValue(source as Source, '"and" or "or"');
}

function timeReader({ now, native }: Request): ValueReader {
  return (value, knownType, { op, path }) => {
    // Where the field's type is not known, the gem's default columns are times.
    const type =
      knownType ??
      (/^(?:created|updated)_at$/.test(path.at(-1)?.value ?? '') ? 'datetime' : undefined);
    if (typeof value !== 'string' || op === 'in' || (type !== 'date' && type !== 'datetime')) {
      return value;
    }
    return naturalTime(value, type, { now, zone: zoneOf(native.query.tz) });
  };
}

function zoneOf(tz = 'UTC'): string {
  try {
    return resolveStorageZone(tz);
  } catch {
    // The binder refuses this zone, together with the request's other faults.
    return 'UTC';
  }
}
