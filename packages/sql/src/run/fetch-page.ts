import { type Cell, COUNT, filterError, type Plan, type Position } from '@filterspec/core/backend';
import type { Expression } from '../dialects/dialect.js';
import { mayBeCut, orderClause, orderTerms } from '../lower/order.js';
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
  clauses(...conditions: readonly Sql[]): Sql;
}

export interface Fetched {
  readonly cells: readonly Cell[];
  readonly position: Position;
}

/** A TEXT column in full. Many more would not fit MariaDB's default sort buffer. */
const MAX_PIECES = 65;

/** One more than a page, in the order of reading. */
export async function fetchPage(
  session: Session,
  plan: Plan,
  listing: Listing,
  wanted: readonly Expression[],
): Promise<Fetched[]> {
  if (plan.limit === 0) {
    return [];
  }
  const { scope } = listing;
  const order = scanOrder(plan);
  const expressions = [...wanted];
  const positions = order.map(({ subject }) => {
    const selected =
      subject.kind === 'field' ? wanted.findIndex(({ type }) => type === subject.type) : -1;
    return selected === -1 ? expressions.push(lowerSubject(scope, subject)) - 1 : selected;
  });
  const seek =
    plan.cursor === undefined
      ? ALWAYS
      : lowerOnVisible(scope, afterPosition(order, plan.cursor.position));
  const offset = plan.offset === 0 ? EMPTY : sql` OFFSET ${numeral(plan.offset)}`;
  const cut = positions.filter((index) =>
    mayBeCut(scope.statement, (expressions[index] as Expression).type),
  );

  // Where the engine sorts strings by their start, the page is right if none of its own is longer than that.
  for (let pieces = 1; ; ) {
    const terms = orderClause(orderTerms(scope, order, pieces));
    const rest = sql`${listing.clauses(seek)}${terms} LIMIT ${numeral(plan.limit + 1)}${offset}`;
    const rows = await fetchCells(session, scope.statement, expressions, rest);
    const longest = Math.max(
      0,
      ...cut.map((index) =>
        rows.reduce((most, row) => Math.max(most, Buffer.byteLength(String(row[index]))), 0),
      ),
    );
    const needed = Math.floor(longest / (session.dialect.sortBytes ?? 1)) + 1;
    if (needed <= pieces) {
      return rows.map((cells) => ({
        cells,
        position: positions.map((index) => cells[index]) as Position,
      }));
    }
    if (needed * cut.length > MAX_PIECES) {
      throw filterError(
        'unsupported',
        'These strings are too long for this database to sort.',
        plan.placeOf('sort'),
      );
    }
    pieces = needed;
  }
}

export async function fetchTotal(session: Session, listing: Listing): Promise<number> {
  const [row] = await fetchCells(
    session,
    listing.scope.statement,
    [{ sql: raw('COUNT(*)'), type: COUNT }],
    listing.clauses(),
  );
  return row?.[0] as number;
}
