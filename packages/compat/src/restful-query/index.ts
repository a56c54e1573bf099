import type { Format } from '@filterspec/core';
import { type Entry, namesOf } from '../common/entries.js';
import { junction } from '../common/expression.js';
import { type Source, wholeOf } from '../common/origin.js';
import { badValue, isBlank, onlyValue } from '../common/plain-values.js';
import { Request } from '../common/request.js';
import { type LikeOptions, likeOperators } from '../sql-style/like.js';
import { sqlFilter } from '../sql-style/sql-filter.js';
import { readSortTerm, type SortSyntax } from '../sql-style/sql-order.js';
import { conditionsOf } from './conditions.js';
import { naturalTimeReader } from './natural-time.js';
import { testsOf } from './operators.js';

/** The options of `restfulQuery`. `caseless` applies to the operator `like`. */
export interface RestfulQueryOptions extends LikeOptions {
  /** What `in` and `notin` split a value at. It cannot be empty. Default: a comma. */
  readonly delimiter?: string;
}

/** The names under `query` that are not columns. */
type Setting = 'join' | '_sort';

const SORT_SYNTAX: SortSyntax = {
  pattern:
    /^(?<name>[\w.]+)[- ](?:asc|up|(?<descending>desc|down))(?:[- ]nulls[- ](?:last|(?<nullsFirst>first)))?$/di,
  example: 'name-desc',
};

/**
 * The format of the Ruby gem restful_query: `query[seen][gt]=2 weeks ago&query[_sort]=name-up`.
 * The value for a date or a datetime may be in English. Reading a faulty request throws
 * `FilterError`.
 *
 * @throws TypeError if `delimiter` is empty.
 *
 * @example
 * ```ts
 * import { restfulQuery } from '@filterspec/compat/restful-query';
 * import { defineResource, evaluate } from '@filterspec/core';
 *
 * const people = defineResource({ table: 'people', fields: { id: 'integer', name: 'string' } });
 * const rows = [{ id: 1, name: 'Ann' }, { id: 2, name: 'Bo' }];
 *
 * const query = 'query[name][like]=an&query[_sort]=name-up';
 * const { data } = evaluate(rows, people, query, { format: restfulQuery() });
 * console.log(JSON.stringify(data)); // [{"id":1,"name":"Ann"}]
 * ```
 */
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
      const conditions = conditionsOf(entries.filter((entry) => settingOf(entry) === undefined));
      const tests = conditions.flatMap((condition) => testsOf(condition, like, delimiter));
      const connective = connectiveOf(onlyValue(valuesOf(entries, 'join')));
      const orders = valuesOf(entries, '_sort');
      return request.finish({
        filter: sqlFilter(request, [junction(connective, tests)], naturalTimeReader(request)),
        sort: orders.map((source) => readSortTerm(request, wholeOf(source), SORT_SYNTAX)),
      });
    },
  };
}

/** `query[join]` is a setting, but `query[join][eq]` is a condition on a column of that name. */
function settingOf(entry: Entry): Setting | undefined {
  const [name, extra] = namesOf(entry);
  if (extra === undefined && (name === 'join' || name === '_sort')) {
    return name;
  }
  return undefined;
}

function valuesOf(entries: readonly Entry[], setting: Setting): Source[] {
  return entries
    .filter((entry) => settingOf(entry) === setting && !isBlank(entry.source))
    .map((entry) => entry.source);
}

/** Reads `query[join]`. */
function connectiveOf(source: Source | undefined): 'and' | 'or' {
  if (source === undefined) {
    return 'and';
  }
  const word = source.text.trim().toLowerCase();
  if (word !== 'and' && word !== 'or') {
    throw badValue(source, '"and" or "or"');
  }
  return word;
}
