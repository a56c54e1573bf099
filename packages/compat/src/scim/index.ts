import type { Format, Operand, Query, SortTerm } from '@filterspec/core';
import { quote } from '@filterspec/core/backend';
import { type Expression, junction } from '../common/expression.js';
import { errorAt, type Source, type Token } from '../common/origin.js';
import type { Parameters } from '../common/parameters.js';
import { parseSource } from '../common/parse.js';
import { badValue } from '../common/plain-values.js';
import { Request } from '../common/request.js';
import { resolve } from '../common/resolve.js';
import { interpret } from './meaning.js';
import { parse } from './parser.generated.js';

/** The options of `scim`. */
export interface ScimOptions {
  /**
   * The paths of the string attributes whose case matters in a comparison, or `true` for all of
   * them. List a field here to look it up by its ordinary index. Default: `['id', 'externalId']`.
   */
  readonly caseExact?: boolean | readonly string[];
  /**
   * The schema URIs that may stand before an attribute, besides those under
   * `urn:ietf:params:scim:schemas:`. Any other URI is `unsupported`. Default: none.
   */
  readonly schemas?: readonly string[];
}

type Path = readonly Token[];

/** Reads the comma-separated attributes of `sortBy` or `attributes`. */
type PathReader = (source: Source) => Path[];

const PARAMETERS: Parameters = {
  own: {
    filter: 'filter',
    sortBy: 'sort',
    sortOrder: 'sort',
    startIndex: 'offset',
    count: 'limit',
    attributes: 'select',
    excludedAttributes: null,
    cursor: null,
  },
};

const STANDARD_SCHEMAS = 'urn:ietf:params:scim:schemas:';

/**
 * SCIM's queries (RFC 7644, section 3.4.2): `filter=userName eq "ann" and emails[type eq "work"]`,
 * with `sortBy`, `sortOrder`, `startIndex`, `count` and `attributes`. Names ignore case, and so do
 * strings outside `caseExact`. Reading a faulty request throws `FilterError`.
 *
 * @example
 * ```ts
 * import { scim } from '@filterspec/compat/scim';
 * import { defineResource, evaluate } from '@filterspec/core';
 *
 * const people = defineResource({ table: 'people', fields: { id: 'integer', name: 'string' } });
 * const rows = [{ id: 1, name: 'Ann' }, { id: 2, name: 'Bo' }];
 *
 * const query = 'filter=name eq "ANN"&startIndex=1&count=10';
 * const { data } = evaluate(rows, people, query, { format: scim() });
 * console.log(JSON.stringify(data)); // [{"id":1,"name":"Ann"}]
 * ```
 */
export function scim({ caseExact = ['id', 'externalId'], schemas = [] }: ScimOptions = {}): Format {
  const isCaseExact = (path: string): boolean => {
    if (typeof caseExact === 'boolean') {
      return caseExact;
    }
    return includesCaseless(caseExact, path);
  };
  const checkSchema = ({ value, origin }: Token): void => {
    const isStandard = value.toLowerCase().startsWith(STANDARD_SCHEMAS);
    if (!isStandard && !includesCaseless(schemas, value)) {
      throw errorAt(origin, 'unsupported', `The schema ${quote(value)} is not supported.`);
    }
  };
  return {
    name: 'scim',
    read(input, context) {
      const request = new Request(input, context, PARAMETERS);
      const { scope, limits } = request;
      const readPaths: PathReader = (source) => {
        const options = { checkSchema, startRule: 'Attributes' };
        const paths = parseSource<Path[]>(parse, source, limits, options);
        return paths.map((path) => resolve(scope, path, 'caseless').path);
      };
      const conditions = request
        .values('filter')
        .map((source) => parseSource<Expression>(parse, source, limits, { checkSchema }))
        .map((expression) => interpret(expression, { scope, outer: [], isCaseExact }));
      return request.finish({
        filter: request.filter(junction('and', conditions)),
        sort: sortOf(request, readPaths),
        ...pageOf(request),
        select: selectionOf(request, readPaths),
      });
    },
  };
}

function includesCaseless(names: readonly string[], name: string): boolean {
  return names.some((listed) => listed.toLowerCase() === name.toLowerCase());
}

function sortOf(request: Request, readPaths: PathReader): SortTerm[] {
  const sortBy = request.value('sortBy');
  const descending = isDescending(request.value('sortOrder'));
  if (sortBy === undefined) {
    return [];
  }
  // In SCIM, rows without a value come last in ascending order, and first in descending.
  const order = { descending, nullsFirst: descending };
  return readPaths(sortBy).map((path) => request.sortTerm({ path }, order));
}

function isDescending(sortOrder: Source | undefined): boolean {
  if (sortOrder === undefined) {
    return false;
  }
  const word = sortOrder.text.toLowerCase();
  if (word !== 'ascending' && word !== 'descending') {
    throw badValue(sortOrder, 'ascending or descending');
  }
  return word === 'descending';
}

/** SCIM counts rows from 1. It reads a `startIndex` below 1 as 1, and a negative `count` as 0. */
function pageOf(request: Request): Query {
  const startIndex = request.wholeNumber('startIndex', { signed: true });
  const offset = startIndex === undefined ? undefined : Math.max(startIndex - 1, 0);
  // SCIM's `count` is the size of a page, but `count=true` is still the native request for a total.
  const countText = request.value('count')?.text ?? '';
  if (/^(?:true|false)$/i.test(countText)) {
    return { offset, count: request.flag('count') };
  }
  const count = request.wholeNumber('count', { signed: true });
  const limit = count === undefined ? undefined : Math.max(count, 0);
  return { limit, offset };
}

/** The fields that `attributes` names, after the key: SCIM always returns a resource's `id`. */
function selectionOf(request: Request, readPaths: PathReader): Operand[] {
  const paths = request.values('attributes').flatMap(readPaths);
  if (paths.length === 0) {
    return [];
  }
  const named = new Set(paths.map((path) => path[0]?.value));
  const missingKey = request.resource.key
    .filter(({ name, hidden, selectable }) => !hidden && selectable && !named.has(name))
    .map(({ name }) => [name]);
  return [...missingKey, ...paths.map((path) => request.operand(path))];
}
