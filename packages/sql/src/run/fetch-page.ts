import {
  type Cell,
  COUNT,
  filterError,
  type Plan,
  type Position,
  type SortKey,
} from '@filterspec/core/backend';
import type { Expression } from '../dialects/expression.js';
import { mayBeCut } from '../lower/long-text.js';
import { orderClause, orderTerms } from '../lower/order.js';
import type { Scope } from '../lower/scope.js';
import { afterPosition, scanOrder } from '../lower/seek.js';
import { lowerSubject } from '../lower/subject.js';
import { lowerOnVisible } from '../lower/visible.js';
import { ALWAYS, EMPTY, numeral, raw, type Sql, sql } from '../sql.js';
import { fetchCells } from './fetch-cells.js';
import type { Session } from './session.js';

/** Rows or groups. */
export interface Listing {
  readonly scope: Scope;
  /** `FROM … WHERE …`, with these conditions as well as its own. */
  clauses(...conditions: readonly Sql[]): Sql;
}

/** One row or group of a page. */
export interface Fetched {
  readonly cells: readonly Cell[];
  /** Its value for each sort key. */
  readonly position: Position;
}

/** Fetches one more than a page, which tells whether another follows, in the order of reading. */
export async function fetchPage(
  session: Session,
  plan: Plan,
  listing: Listing,
  wanted: readonly Expression[],
): Promise<Fetched[]> {
  if (plan.limit === 0) {
    return [];
  }
  const { dialect } = session;
  const { scope } = listing;
  const order = scanOrder(plan);
  const { expressions, sortColumns } = withSortValues(scope, wanted, order);
  let seek = ALWAYS;
  if (plan.cursor !== undefined) {
    seek = lowerOnVisible(scope, afterPosition(order, plan.cursor.position));
  }
  const offset = plan.offset === 0 ? EMPTY : sql` OFFSET ${numeral(plan.offset)}`;
  const cutColumns = sortColumns.filter((column) =>
    mayBeCut(dialect, (expressions[column] as Expression).type),
  );

  // Where an engine sorts strings by their start, a page is right if none of its own strings is
  // longer than the pieces that were sorted by. Otherwise it is fetched again with more pieces.
  let pieces = 1;
  while (true) {
    const orderBy = orderClause(orderTerms(scope, order, pieces));
    const rest = sql`${listing.clauses(seek)}${orderBy} LIMIT ${numeral(plan.limit + 1)}${offset}`;
    const rows = await fetchCells(session, scope.statement, expressions, rest);
    const needed = Math.floor(mostBytes(rows, cutColumns) / (dialect.sortBytes ?? 1)) + 1;
    if (needed <= pieces) {
      return rows.map((cells) => ({
        cells,
        position: sortColumns.map((column) => cells[column]) as Position,
      }));
    }
    if (needed * cutColumns.length > (dialect.longText?.maxPieces ?? 0)) {
      const message = 'These strings are too long for this database to sort.';
      throw filterError('unsupported', message, plan.placeOf('sort'));
    }
    pieces = needed;
  }
}

/** Adds the sort values that are not selected already. `sortColumns` says where each key's is. */
function withSortValues(
  scope: Scope,
  wanted: readonly Expression[],
  order: readonly SortKey[],
): { expressions: Expression[]; sortColumns: number[] } {
  const expressions = [...wanted];
  const sortColumns: number[] = [];
  for (const { subject } of order) {
    const selected = wanted.findIndex(
      ({ type }) => subject.kind === 'field' && type === subject.type,
    );
    if (selected === -1) {
      sortColumns.push(expressions.length);
      expressions.push(lowerSubject(scope, subject));
    } else {
      sortColumns.push(selected);
    }
  }
  return { expressions, sortColumns };
}

/** The length of the longest string in these columns. */
function mostBytes(rows: readonly Cell[][], columns: readonly number[]): number {
  let most = 0;
  for (const column of columns) {
    for (const cells of rows) {
      most = Math.max(most, Buffer.byteLength(String(cells[column])));
    }
  }
  return most;
}

/** Counts all the rows or groups. */
export async function fetchTotal(session: Session, listing: Listing): Promise<number> {
  const count = { sql: raw('COUNT(*)'), type: COUNT };
  const [cells] = await fetchCells(session, listing.scope.statement, [count], listing.clauses());
  return cells?.[0] as number;
}
