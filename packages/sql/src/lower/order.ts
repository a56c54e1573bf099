import type { SortKey } from '@filterspec/core/backend';
import type { Expression } from '../dialects/dialect.js';
import { EMPTY, list, numeral, raw, type Sql, sql } from '../sql.js';
import type { Scope, Statement } from './scope.js';
import { orderedForm } from './stored-value.js';
import { lowerSubject } from './subject.js';
import { sortValueOnVisible } from './visible.js';

export interface OrderTerm {
  readonly sql: Sql;
  readonly descending: boolean;
  /** Set only where it is not the engine's default, since the clause can stop an index from serving. */
  readonly nulls?: 'NULLS FIRST' | 'NULLS LAST';
  /** The column of the scope's own row, if the term is nothing more. */
  readonly column?: string;
}

/** In how many pieces a long string is sorted, on an engine that sees only its start, when no page tells how long. */
const DEFAULT_PIECES = 4;

export function orderTerms(
  scope: Scope,
  order: readonly SortKey[],
  pieces = DEFAULT_PIECES,
): OrderTerm[] {
  const { statement } = scope;
  const { nulls } = statement.dialect;
  return order.flatMap(({ subject, descending, nullsFirst }): OrderTerm[] => {
    const { sql: lowered, type } = lowerSubject(scope, subject);
    const expression = { sql: sortValueOnVisible(scope, subject, lowered), type };
    const ordered = orderedForm(statement, expression);
    const isBare =
      subject.kind === 'field' && subject.type.sql === undefined && ordered === expression.sql;
    const terms = piecesOf(statement, expression, ordered, pieces).map((piece) => ({
      sql: piece,
      descending,
      ...(isBare ? { column: subject.type.column } : {}),
    }));
    if (!subject.type.nullable || nullsFirst === (nulls.greatest === descending)) {
      return terms;
    }
    if (nulls.clause) {
      return terms.map((term) => ({ ...term, nulls: nullsFirst ? 'NULLS FIRST' : 'NULLS LAST' }));
    }
    return [{ sql: sql`(${expression.sql} IS NULL)`, descending: nullsFirst }, ...terms];
  });
}

/** Whether the engine may sort this by its start alone. */
export function mayBeCut(
  { dialect }: Statement,
  { type, collation, length }: Expression['type'],
): boolean {
  const bytes = dialect.sortBytes;
  return (
    bytes !== undefined &&
    type === 'string' &&
    collation === undefined &&
    (length === undefined || length * 4 > bytes)
  );
}

function piecesOf(statement: Statement, { type }: Expression, ordered: Sql, pieces: number): Sql[] {
  if (!mayBeCut(statement, type)) {
    return [ordered];
  }
  const bytes = statement.dialect.sortBytes as number;
  return Array.from(
    { length: pieces },
    (_, i) => sql`SUBSTRING(${ordered}, ${numeral(i * bytes + 1)}, ${numeral(bytes)})`,
  );
}

export function orderClause(terms: readonly OrderTerm[]): Sql {
  if (terms.length === 0) {
    return EMPTY;
  }
  const written = terms.map(
    (term) =>
      sql`${term.sql}${raw((term.descending ? ' DESC' : '') + (term.nulls ? ` ${term.nulls}` : ''))}`,
  );
  return sql` ORDER BY ${list(written)}`;
}
