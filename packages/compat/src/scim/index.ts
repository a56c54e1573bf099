import type { Format, Operand, Query, SortTerm } from '@filterspec/core';
import { quote } from '@filterspec/core/backend';
import { type Expression, junction } from '../common/expression.js';
import { errorAt, type Source, type Token } from '../common/origin.js';
import { parseSource } from '../common/parse.js';
import { badValue } from '../common/plain-values.js';
import { Request } from '../common/request.js';
import { resolve } from '../common/resolve.js';
import { interpret } from './meaning.js';
import { parse } from './parser.generated.js';

export interface ScimOptions {
  /** The string attributes that compare with their case, by path, or `true` for all. Default: `id` and `externalId`. */
  readonly caseExact?: boolean | readonly string[];
  /** The schema URIs that may stand before an attribute, besides those under `urn:ietf:params:scim:schemas:`. */
  readonly schemas?: readonly string[];
}

const PARAMETERS = {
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
} as const;

const STANDARD_SCHEMAS = 'urn:ietf:params:scim:schemas:';

/** Reads `filter=userName eq "ann" and emails[type eq "work"]`: RFC 7644, section 3.4.2. */
export function scim({ caseExact = ['id', 'externalId'], schemas = [] }: ScimOptions = {}): Format {
  const isCaseExact = (path: string): boolean =>
    typeof caseExact === 'boolean' ? caseExact : includesCaseless(caseExact, path);
  const checkSchema = ({ value, origin }: Token): void => {
    if (value.toLowerCase().startsWith(STANDARD_SCHEMAS) || includesCaseless(schemas, value)) {
      return;
    }
    throw errorAt(origin, 'unsupported', `The schema ${quote(value)} is not supported.`);
  };
  return {
    name: 'scim',
    read(input, context) {
      const request = new Request(input, context, PARAMETERS);
      const { scope, limits } = request;
      const pathsOf = (source: Source): (readonly Token[])[] =>
        parseSource<Token[][]>(parse, source, limits, { checkSchema, startRule: 'Attributes' }).map(
          (path) => resolve(scope, path, true).path,
        );
      const conditions = request
        .all('filter')
        .map((source) => parseSource<Expression>(parse, source, limits, { checkSchema }))
        .map((expression) => interpret(expression, { scope, outer: [], isCaseExact }));
      return request.finish({
        filter: request.filter(junction('and', conditions)),
        sort: sortOf(request, pathsOf),
        ...pageOf(request),
        select: withKey(request, request.all('attributes').flatMap(pathsOf)),
      });
    },
  };
}

function includesCaseless(names: readonly string[], name: string): boolean {
  return names.some((listed) => listed.toLowerCase() === name.toLowerCase());
}

/** Rows without a value come last in ascending order, and first in descending. */
function sortOf(request: Request, pathsOf: (source: Source) => (readonly Token[])[]): SortTerm[] {
  const [by, order] = [request.one('sortBy'), request.one('sortOrder')];
  if (order && !/^(?:a|de)scending$/i.test(order.text)) {
    throw badValue(order, 'ascending or descending');
  }
  const descending = order?.text.toLowerCase() === 'descending';
  return (by ? pathsOf(by) : []).map((path) => request.sortTerm({ path }, descending, descending));
}

/** The standard reads an index below 1 as 1, and a negative count as 0. */
function pageOf(request: Request): Query {
  const startIndex = request.wholeNumber('startIndex', { signed: true });
  const offset = startIndex === undefined ? undefined : Math.max(startIndex - 1, 0);
  // The native `count=true` cannot be mistaken for a page size.
  if (/^(?:true|false)$/i.test(request.one('count')?.text ?? '')) {
    return { offset, count: request.flag('count') };
  }
  const count = request.wholeNumber('count', { signed: true });
  return { limit: count === undefined ? undefined : Math.max(count, 0), offset };
}

/** A SCIM resource always has its `id`. */
function withKey(request: Request, paths: readonly (readonly Token[])[]): Operand[] {
  if (paths.length === 0) {
    return [];
  }
  const named = new Set(paths.map((path) => path[0]?.value));
  const key = request.resource.key.filter(
    ({ name, hidden, selectable }) => !hidden && selectable && !named.has(name),
  );
  return [...key.map(({ name }) => [name]), ...paths.map((path) => request.operand(path))];
}
