import type { Facet, Grouping, Include, Plan, Position, Projection } from '../bind/plan.js';
import { type FilterError, filterError } from '../errors.js';
import type { QueryOptions } from '../request/query.js';
import type { Field } from '../resource/field.js';
import type { Json } from '../syntax/ast.js';
import { type Cell, toWire } from '../values/stored.js';
import { encodeCursor } from './cursor.js';

/** A row of a response: its fields and included relations, or a group's keys and aggregates. */
export type Row = Record<string, Json>;

/** Where a page lies among all the rows that match. */
export interface PageInfo {
  /** The most rows that the page can have: the request's `limit`, or the resource's default. */
  readonly limit: number;
  /** The request's `offset`. Default: 0. */
  readonly offset: number;
  /** The number of rows on all pages together. Present with `count=true`. */
  readonly total?: number;
  /** The cursor to send as `after` for the next page. Null on the last page, or an empty one. */
  readonly next: string | null;
  /** The cursor to send as `before` for the page before. Null on the first, or an empty one. */
  readonly prev: string | null;
  /**
   * Present if the rows have no key, and so no cursors: the `offset` of the next page. Null on the
   * last page, or an empty one.
   */
  readonly nextOffset?: number | null;
}

/** One value of a facet. */
export interface FacetCount {
  /** The value, in the form that a row would show. */
  readonly value: Json;
  /** How many of the matching rows have it, on all pages together. */
  readonly count: number;
}

/** The response body. */
export interface Page<Data = Row> {
  /** The page's rows, or its groups, in order. */
  readonly data: Data[];
  /** The page's size, and the cursors of its neighbours. */
  readonly page: PageInfo;
  /** The values of each field in `facets`, the commonest first. Present with that parameter. */
  readonly facets?: Record<string, FacetCount[]>;
}

/** What a backend found, which is all that `buildResponse` needs. `Item` is its own form of row. */
export interface Findings<Item> {
  /**
   * Up to `limit + 1` items, starting next to the cursor, and so in reverse order with `before`.
   * The extra item shows that there is another page.
   */
  readonly items: readonly Item[];
  /** An item's canonical value for each of the plan's sort keys. */
  readonly positionOf: (item: Item) => Position;
  /** An item as the response shows it. See `rowMaker` and `groupRow`. */
  readonly rowOf: (item: Item) => Row;
  /** The number of items on all pages, if the plan asks for `count`. */
  readonly total: number | undefined;
  /** For each of the plan's facets, its values and counts in order. */
  readonly facets: readonly (readonly (readonly [value: Cell, count: number])[])[];
}

/**
 * Makes the response body, in the shape of the `format` option if that has one of its own. Throws a
 * `FilterError` if a facet has more values than the resource allows.
 */
export function buildResponse<Item, Body>(
  plan: Plan,
  findings: Findings<Item>,
  { format }: QueryOptions<Body>,
): Body {
  const items = findings.items.slice(0, plan.limit);
  if (plan.cursor?.backwards) {
    items.reverse();
  }
  let page: Page = { data: items.map(findings.rowOf), page: pageInfo(plan, findings, items) };
  if (plan.facets.length > 0) {
    page = { ...page, facets: facetCounts(plan, findings.facets) };
  }
  if (format?.respond !== undefined) {
    return format.respond(page, plan.query);
  }
  return page as Body;
}

function pageInfo<Item>(plan: Plan, findings: Findings<Item>, shown: readonly Item[]): PageInfo {
  const { limit, offset } = plan;
  const { total } = findings;
  if (plan.grouping !== undefined || plan.resource.key.length > 0) {
    const { next, prev } = cursorsOf(plan, findings, shown);
    return total === undefined
      ? { limit, offset, next, prev }
      : { limit, offset, total, next, prev };
  }
  const size = total === undefined ? { limit, offset } : { limit, offset, total };
  const hasNext = shown.length > 0 && findings.items.length > limit;
  return { ...size, next: null, prev: null, nextOffset: hasNext ? offset + limit : null };
}

function cursorsOf<Item>(
  plan: Plan,
  findings: Findings<Item>,
  shown: readonly Item[],
): Pick<PageInfo, 'next' | 'prev'> {
  const { limit, offset, cursor } = plan;
  const cursorAt = (item: Item | undefined): string | null => {
    if (item === undefined) {
      return null;
    }
    return encodeCursor(findings.positionOf(item), plan);
  };

  // The extra item tells of a page ahead. A cursor or an offset tells of one behind.
  const hasPageAhead = findings.items.length > limit;
  const hasPageBehind = cursor !== undefined || offset > 0;
  const hasNext = cursor?.backwards ? hasPageBehind : hasPageAhead;
  const hasPrev = cursor?.backwards ? hasPageAhead : hasPageBehind;
  const next = hasNext ? cursorAt(shown.at(-1)) : null;
  const prev = hasPrev ? cursorAt(shown[0]) : null;
  return { next, prev };
}

function facetCounts(plan: Plan, found: Findings<unknown>['facets']): Record<string, FacetCount[]> {
  const limit = plan.resource.limits.facetValues;
  const entries = found.map((counts, i): [string, FacetCount[]] => {
    const { label, type } = plan.facets[i] as Facet;
    if (counts.length > limit) {
      const message = `The facet "${label}" has more than ${limit} values.`;
      throw filterError('limit_exceeded', message, plan.placeOf('facets'));
    }
    return [label, counts.map(([value, count]) => ({ value: toWire(type, value), count }))];
  });
  return Object.fromEntries(entries);
}

/** A group as the response shows it. `cells` has the keys, then the aggregates. */
export function groupRow({ keys, aggregates }: Grouping, cells: readonly Cell[]): Row {
  const row: Row = {};
  for (const [i, key] of keys.entries()) {
    row[key.label] = toWire(key.type, cells[i] ?? null);
  }
  for (const [i, aggregate] of aggregates.entries()) {
    if (aggregate.returned) {
      row[aggregate.label] = toWire(aggregate.type, cells[keys.length + i] ?? null);
    }
  }
  return row;
}

/** How `rowMaker` reads a backend's own form of row. */
export interface RowReader<Item> {
  /** The canonical value of a field, which is at `index` in its projection's `fields`. */
  cell(item: Item, field: Field, index: number): Cell;
  /** The visible related rows, in key order. */
  related(item: Item, include: Include): readonly Item[];
}

/**
 * Gives the function that makes the rows of one response, with their included relations. That
 * function throws a `FilterError` once the rows together embed more than `limits.includedRows`.
 */
export function rowMaker<Item>(plan: Plan, reader: RowReader<Item>): (item: Item) => Row {
  let embeddedRows = 0;

  function project(item: Item, { fields, includes }: Projection): Row {
    const row: Row = {};
    for (let i = 0; i < fields.length; i++) {
      const field = fields[i] as Field;
      row[field.name] = toWire(field, reader.cell(item, field, i));
    }
    for (const include of includes) {
      row[include.hop.relation.name] = embed(item, include);
    }
    return row;
  }

  function embed(item: Item, include: Include): Row[] | Row | null {
    const { many } = include.hop.relation;
    const found = reader.related(item, include);
    const related = many ? found : found.slice(0, 1);
    embeddedRows += related.length;
    if (embeddedRows > plan.resource.limits.includedRows) {
      throw tooManyIncluded(plan);
    }
    const rows = related.map((child) => project(child, include));
    return many ? rows : (rows[0] ?? null);
  }

  return (item) => project(item, plan.projection);
}

/** The error for a response that would embed more than `limits.includedRows` related rows. */
export function tooManyIncluded(plan: Plan): FilterError {
  const limit = plan.resource.limits.includedRows;
  const message = `The response would embed more than ${limit} rows. Ask for a smaller page.`;
  // `select=album.title` also embeds rows.
  const param = plan.query.include?.length ? 'include' : 'select';
  return filterError('limit_exceeded', message, plan.placeOf(param));
}
