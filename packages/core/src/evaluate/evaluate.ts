import { planQuery } from '../bind/bind-query.js';
import { needsPostgres } from '../bind/capabilities.js';
import type { Engine, Include, Plan, Position } from '../bind/plan.js';
import type { QueryInput, QueryOptions } from '../request/query.js';
import type { Field } from '../resource/field.js';
import type { Resource } from '../resource/resource.js';
import { buildResponse, groupRow, type Page, type Row, rowMaker } from '../result/page.js';
import type { Filter } from '../syntax/ast.js';
import type { Cell } from '../values/stored.js';
import { compileCondition } from './condition.js';
import { positionComparator, positionReader } from './order.js';
import { compileSubject, fieldReader, orderedRelated } from './subject.js';
import { countFacet, groupCells, identityOf } from './summaries.js';

interface Entry {
  readonly item: unknown;
  readonly position: Position;
}

const MEMORY: Engine = {
  lacks(item) {
    if (item.kind === 'custom' && item.operator.test === undefined) {
      return `"${item.operator.name}" has no in-memory form.`;
    }
    return needsPostgres(item);
  },
};

/**
 * Answers a request from objects in memory, as an adapter would from a database. A row holds its stored values
 * under the fields' names, and its related rows under the relations' names.
 */
export function evaluate<Body = Page>(
  rows: Iterable<object>,
  resource: Resource,
  input: QueryInput,
  options: QueryOptions<Body> = {},
): Body {
  const plan = planQuery(resource, input, MEMORY, options);
  const { grouping, cursor } = plan;
  const matching = [...rows].filter(compileCondition(plan.where));
  const items: readonly unknown[] =
    grouping === undefined
      ? matching
      : groupCells(matching, grouping, plan.zone).filter(compileCondition(grouping.having));

  const [positionOf, compare] = [positionReader(plan.order), positionComparator(plan.order)];
  const sorted = items
    .map((item) => ({ item, position: positionOf(item) }))
    .sort((a, b) => compare(a.position, b.position));
  const entries = firstOfEach(sorted, plan);
  const wantedSign = cursor?.backwards ? -1 : 1;
  const beyond = entries.filter(
    ({ position }) => !cursor || Math.sign(compare(position, cursor.position)) === wantedSign,
  );
  if (cursor?.backwards) {
    beyond.reverse();
  }

  const rowOf =
    grouping === undefined
      ? objectRowMaker(plan)
      : (cells: unknown): Row => groupRow(grouping, cells as Cell[]);
  return buildResponse(
    plan,
    {
      items: beyond.slice(plan.offset, plan.offset + plan.limit + 1),
      positionOf: (entry) => entry.position,
      rowOf: (entry) => rowOf(entry.item),
      total: plan.count ? entries.length : undefined,
      facets: plan.facets.map((facet) => countFacet(matching, facet)),
    },
    options,
  );
}

/** A test for `Array.prototype.filter`, which applies the resource's guard too. */
export function toPredicate(
  resource: Resource,
  filter: Filter | string,
  options: Omit<QueryOptions, 'format'> & { readonly tz?: string } = {},
): (row: object) => boolean {
  return compileCondition(planQuery(resource, { filter, tz: options.tz }, MEMORY, options).where);
}

function firstOfEach(entries: readonly Entry[], { distinct }: Plan): readonly Entry[] {
  if (distinct.length === 0) {
    return entries;
  }
  const readers = distinct.map(compileSubject);
  const seen = new Set<string>();
  return entries.filter(
    ({ item }) => seen.size < seen.add(identityOf(readers.map((read) => read(item)))).size,
  );
}

function objectRowMaker(plan: Plan): (item: unknown) => Row {
  return rowMaker<unknown>(plan, {
    cell: (item, field: Field) => fieldReader(field)(item),
    related: (item, include: Include) => orderedRelated(include.hop)(item),
  });
}
