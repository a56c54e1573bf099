import type { Facet, Grouping, Include, Plan, Position, Projection } from '../bind/plan.js';
import { type FilterError, filterError } from '../errors.js';
import type { QueryOptions } from '../request/query.js';
import type { Field } from '../resource/field.js';
import type { Json } from '../syntax/ast.js';
import { type Cell, toWire } from '../values/stored.js';
import { encodeCursor } from './cursor.js';

export type Row = Record<string, Json>;

export interface PageInfo {
  readonly limit: number;
  readonly offset: number;
  /** Present with `count=true`. */
  readonly total?: number;
  readonly next: string | null;
  readonly prev: string | null;
}

export interface FacetCount {
  readonly value: Json;
  readonly count: number;
}

/** The response body. */
export interface Page<Data = Row> {
  readonly data: Data[];
  readonly page: PageInfo;
  readonly facets?: Record<string, FacetCount[]>;
}

/** What a backend found, which is all that it needs to make a response. */
export interface Findings<Item> {
  /** Up to `limit + 1` items, starting next to the cursor: so in reverse order with `before`. */
  readonly items: readonly Item[];
  readonly positionOf: (item: Item) => Position;
  readonly rowOf: (item: Item) => Row;
  readonly total: number | undefined;
  /** For each of the plan's facets, its values and counts in order. */
  readonly facets: readonly (readonly (readonly [value: Cell, count: number])[])[];
}

export function buildResponse<Item, Body>(
  plan: Plan,
  findings: Findings<Item>,
  { format }: QueryOptions<Body>,
): Body {
  const { limit, offset, cursor } = plan;
  const items = findings.items.slice(0, limit);
  if (cursor?.backwards) {
    items.reverse();
  }
  const hasMore = findings.items.length > limit;
  const hasNext = cursor?.backwards ? true : hasMore;
  const hasPrev = cursor?.backwards ? hasMore : cursor !== undefined || offset > 0;
  const cursorAt = (item: Item | undefined): string | null =>
    item === undefined ? null : encodeCursor(findings.positionOf(item), plan);

  const page: Page = {
    data: items.map(findings.rowOf),
    page: {
      limit,
      offset,
      ...(findings.total === undefined ? {} : { total: findings.total }),
      next: hasNext ? cursorAt(items.at(-1)) : null,
      prev: hasPrev ? cursorAt(items[0]) : null,
    },
    ...(plan.facets.length === 0 ? {} : { facets: facetCounts(plan, findings.facets) }),
  };
  return format?.respond === undefined ? (page as Body) : format.respond(page, plan.query);
}

function facetCounts(plan: Plan, found: Findings<unknown>['facets']): Record<string, FacetCount[]> {
  const limit = plan.resource.limits.facetValues;
  return Object.fromEntries(
    found.map((counts, i) => {
      const { label, type } = plan.facets[i] as Facet;
      if (counts.length > limit) {
        throw filterError(
          'limit_exceeded',
          `The facet "${label}" has more than ${limit} values.`,
          plan.placeOf('facets'),
        );
      }
      return [label, counts.map(([value, count]) => ({ value: toWire(type, value), count }))];
    }),
  );
}

/** `cells` has the keys, then the aggregates. */
export function groupRow({ keys, aggregates }: Grouping, cells: readonly Cell[]): Row {
  const row: Row = {};
  for (const [i, column] of [...keys, ...aggregates].entries()) {
    if (!('returned' in column) || column.returned) {
      row[column.label] = toWire(column.type, cells[i] ?? null);
    }
  }
  return row;
}

export interface RowReader<Item> {
  cell(item: Item, field: Field, index: number): Cell;
  /** The visible related rows, in key order. */
  related(item: Item, include: Include): readonly Item[];
}

/** Makes the rows of one response, counting what they embed against the limit. */
export function rowMaker<Item>(plan: Plan, reader: RowReader<Item>): (item: Item) => Row {
  let embedded = 0;
  const project = (item: Item, { fields, includes }: Projection): Row => {
    const row: Row = {};
    for (let i = 0; i < fields.length; i++) {
      const field = fields[i] as Field;
      row[field.name] = toWire(field, reader.cell(item, field, i));
    }
    for (const include of includes) {
      const { name, many } = include.hop.relation;
      const related = reader.related(item, include).slice(0, many ? undefined : 1);
      embedded += related.length;
      if (embedded > plan.resource.limits.includedRows) {
        throw tooManyIncluded(plan);
      }
      const rows = related.map((child) => project(child, include));
      row[name] = many ? rows : (rows[0] ?? null);
    }
    return row;
  };
  return (item) => project(item, plan.projection);
}

export function tooManyIncluded(plan: Plan): FilterError {
  const message = `The response would embed more than ${plan.resource.limits.includedRows} rows. Ask for a smaller page.`;
  return filterError(
    'limit_exceeded',
    message,
    plan.placeOf(plan.query.include?.length ? 'include' : 'select'),
  );
}
