import { Refusal } from '../errors.js';
import type { LocatedQuery, Param, Query, QueryInput, QueryOptions } from '../request/query.js';
import { readQuery } from '../request/read-query.js';
import { checkResource, type Resource } from '../resource/resource.js';
import { decodeCursor } from '../result/cursor.js';
import type { Filter, Operand } from '../syntax/ast.js';
import { isIanaZone } from '../values/zone.js';
import { Binder } from './binder.js';
import { conflicts } from './conflicts.js';
import { bindFilter } from './filter.js';
import { bindGrouping } from './grouping.js';
import { guardOf } from './guard.js';
import { and, FALSE, TRUE } from './logic.js';
import { bindRowOrder } from './order.js';
import type { Condition, Engine, Facet, Plan, SortKey } from './plan.js';
import { bindProjection } from './projection.js';
import { bindSearch } from './search.js';
import { relatedValue } from './target.js';
import { bindTerms, labelOf, pathOf, resolveFeatureField, resolveFeatureValue } from './terms.js';

/** Reads a request and checks it against a resource. Throws one `FilterError` with every fault. */
export function planQuery(
  resource: Resource,
  input: QueryInput,
  engine: Engine,
  options: QueryOptions<unknown> = {},
): Plan {
  checkResource(resource);
  if (options.format && typeof options.format.read !== 'function') {
    throw new TypeError(
      'The option "format" takes what a factory of @filterspec/compat gives, such as odata().',
    );
  }
  const now = Number(options.now ?? Date.now());
  if (!Number.isFinite(now)) {
    throw new TypeError('The option "now" is not a time.');
  }
  const { limits } = resource;
  const { query, locate }: LocatedQuery =
    options.format?.read(input, { resource, limits, now }) ?? readQuery(input, limits);

  const isZone = query.tz === undefined || isIanaZone(query.tz);
  const zone = (isZone ? query.tz : undefined) ?? 'UTC';
  const binder = new Binder({
    clock: { zone, now },
    context: options.context,
    engine,
    locate,
    limits,
  });
  const bind = <T>(param: Param, run: () => T): T | undefined => {
    binder.param = param;
    return binder.attempt(undefined, [], run);
  };

  const { filter, q } = query;
  const guard = guardOf(binder, resource);
  const asked = [
    filter === undefined
      ? TRUE
      : (bind('filter', () => bindWholeFilter(binder, resource, filter)) ?? FALSE),
    q === undefined ? TRUE : (bind('q', () => bindSearch(binder, resource, q)) ?? FALSE),
  ];
  if (options.requireFilter) {
    bind('filter', () => checkHasCondition(asked));
  }
  const where = and([guard, ...asked]);
  const grouped =
    query.group?.length || query.aggregate?.length
      ? bindGrouping(binder, resource, query)
      : undefined;
  const order =
    grouped?.order ?? bind('sort', () => bindRowOrder(binder, resource, query.sort)) ?? [];
  const hasOrder = !binder.failed;
  const projection = grouped
    ? { fields: [], includes: [] }
    : bindProjection(binder, resource, query);
  binder.param = 'facets';
  const facets = bindTerms(binder, query.facets ?? [], (operand) =>
    bindFacet(binder, resource, operand),
  );
  binder.param = 'distinct';
  const distinct = bindTerms(binder, query.distinct ?? [], (operand) =>
    resolveFeatureValue(binder, resource, 'distinct', pathOf(binder, operand)),
  );
  const cursor = hasOrder
    ? bind(query.after === undefined ? 'before' : 'after', () =>
        bindCursor(resource, query, order, zone),
      )
    : undefined;

  for (const [param, refusal] of conflicts(query, resource, grouped !== undefined, isZone)) {
    binder.param = param;
    binder.report(refusal);
  }
  binder.finish();
  return {
    resource,
    query,
    where,
    guard,
    order,
    limit: query.limit ?? limits.defaultLimit,
    offset: query.offset ?? 0,
    count: query.count ?? false,
    cursor,
    projection,
    grouping: grouped?.grouping,
    facets,
    distinct,
    zone,
    placeOf: (param) => binder.placeOf(param),
  };
}

/** A filter such as `true` does not count, since that is what a client's empty list of conditions becomes. */
function checkHasCondition(asked: readonly Condition[]): void {
  if (asked.every((condition) => condition.kind === 'constant' && condition.value)) {
    throw new Refusal(
      'invalid_value',
      'This request needs a "filter" with a condition, such as filter=id eq 1.',
    );
  }
}

function bindWholeFilter(binder: Binder, resource: Resource, filter: Filter): Condition {
  const condition = bindFilter(binder, { resource, depth: 0 }, filter);
  const limit = resource.limits.conditions;
  if (countRelationTests(condition) <= Math.max(limit, resource.limits.hops)) {
    return condition;
  }
  throw new Refusal('limit_exceeded', `The filter enters relations more than ${limit} times.`);
}

function bindFacet(binder: Binder, resource: Resource, operand: Operand): Facet {
  const { hops, subject } = resolveFeatureField(
    binder,
    resource,
    'facets',
    pathOf(binder, operand),
  );
  const label = labelOf(operand);
  const { items } = subject.type;
  if (items !== undefined || hops.some((hop) => hop.relation.many)) {
    return { label, type: items ?? subject.type, hops, subject };
  }
  const value = relatedValue(hops, subject);
  return { label, type: value.type, hops: [], subject: value };
}

function bindCursor(
  resource: Resource,
  query: Query,
  order: readonly SortKey[],
  zone: string,
): Plan['cursor'] {
  const text = query.after ?? query.before;
  if (text === undefined) {
    return undefined;
  }
  return {
    position: decodeCursor(text, { resource, order, zone }),
    backwards: query.after === undefined,
  };
}

/** How many times the condition enters a relation, leaving guards aside. */
function countRelationTests(condition: Condition): number {
  if (condition.kind === 'exists') {
    return 1 + countRelationTests(condition.where);
  }
  if (condition.kind === 'not') {
    return countRelationTests(condition.arg);
  }
  if (condition.kind === 'and' || condition.kind === 'or') {
    return condition.args.reduce((sum, arg) => sum + countRelationTests(arg), 0);
  }
  return 'subject' in condition && condition.subject.kind === 'count'
    ? condition.subject.hops.length
    : 0;
}
