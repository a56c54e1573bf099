import type { SortKey } from '@filterspec/core/backend';
import type { Dialect } from '../dialects/dialect.js';
import type { Expression } from '../dialects/expression.js';
import { extended } from '../extended.js';
import { orderedForm } from '../field-types/index.js';
import { EMPTY, list, raw, type Sql, sql } from '../sql.js';
import { lowerIsAbsent } from './compare.js';
import { mayBeCut, sortPieces } from './long-text.js';
import type { Scope } from './scope.js';
import { sortedField } from './seek.js';
import { lowerSubject } from './subject.js';
import { sortValueOnVisible } from './visible.js';

/** One term of ORDER BY. */
export interface OrderTerm {
  readonly sql: Sql;
  readonly descending: boolean;
  /** Set only where it is not the engine's default, since it can stop an index from serving. */
  readonly nulls?: 'NULLS FIRST' | 'NULLS LAST';
  /** The column of the scope's own row, if the term is nothing more. */
  readonly column?: string;
  /** What takes its place where only columns will do, as beside DISTINCT ON. */
  readonly standIns?: readonly OrderTerm[];
}

/** In how many pieces a long string is sorted when no page of rows tells how long it is. */
const DEFAULT_PIECES = 4;

/** How to write an order. */
export interface OrderOptions {
  /** In how many pieces a long string is sorted. */
  readonly pieces?: number;
  /** Whether a key may be sorted by its bare column, if that is ordinary. Default: never. */
  readonly sortsAsStored?: (key: SortKey) => boolean;
  /** A key to sort by its bare column, although that may hold several forms. */
  readonly bare?: SortKey | undefined;
  /** Whether the rows are known to have no null for a key. Default: its type says. */
  readonly hasNoNulls?: (key: SortKey) => boolean;
}

/** The terms that give this order. One key can take several. */
export function orderTerms(
  scope: Scope,
  order: readonly SortKey[],
  options: OrderOptions = {},
): OrderTerm[] {
  const sortable = withinSortBuffer(scope.statement.dialect, order, options);
  return sortable.flatMap((key) => withStandIn(scope, key, termsOfKey(scope, key, options)));
}

/**
 * MariaDB: sorting by 150 text columns is "Out of sort memory". Only a resource without a key has
 * so many in its order, and `lastOrderTerms` makes up for those that are left out.
 */
function withinSortBuffer(
  dialect: Dialect,
  order: readonly SortKey[],
  { pieces = DEFAULT_PIECES }: OrderOptions,
): SortKey[] {
  const longKeys = order.filter(({ subject }) => mayBeCut(dialect, subject.type));
  const beyondBuffer = longKeys.slice(Math.floor((dialect.longText?.maxPieces ?? 0) / pieces));
  return order.filter((key) => !(key.isStandIn && beyondBuffer.includes(key)));
}

/** A uuid's column usually has the engine's own type, and then sorts as its reading does. */
function withStandIn(
  scope: Scope,
  { subject, descending }: SortKey,
  terms: OrderTerm[],
): OrderTerm[] {
  if (subject.kind !== 'field' || subject.type.type !== 'uuid' || subject.type.sql !== undefined) {
    return terms;
  }
  const { source } = lowerSubject(scope, subject);
  if (source?.reading.isBare === undefined) {
    return terms;
  }
  const bare = {
    sql: source.column,
    descending,
    nulls: terms[0]?.nulls,
    column: subject.type.column,
  };
  return terms.map((term, index) => ({ ...term, standIns: index === 0 ? [bare] : [] }));
}

function sortValue(scope: Scope, key: SortKey, { sortsAsStored, bare }: OrderOptions): Expression {
  const value = lowerSubject(scope, key.subject);
  const { source } = value;
  if (source !== undefined && key === bare) {
    return { sql: source.column, type: value.type };
  }
  const field = sortedField(key.subject);
  if (source?.reading.ordinary === undefined || field === undefined || !sortsAsStored?.(key)) {
    return value;
  }
  return { sql: source.column, type: field };
}

function termsOfKey(scope: Scope, key: SortKey, options: OrderOptions): OrderTerm[] {
  const { subject, descending, nullsFirst } = key;
  const { pieces = DEFAULT_PIECES, hasNoNulls } = options;
  const { dialect } = scope.statement;
  const value = sortValue(scope, key, options);
  const expression = { sql: sortValueOnVisible(scope, subject, value.sql), type: value.type };
  const ordered = orderedForm(scope.statement, expression);
  const isBareColumn =
    subject.kind === 'field' &&
    subject.type.sql === undefined &&
    value.source === undefined &&
    ordered === expression.sql;

  const terms: OrderTerm[] = [];
  for (const piece of sortPieces(dialect, expression.type, ordered, pieces)) {
    terms.push(
      isBareColumn
        ? { sql: piece, descending, column: subject.type.column }
        : { sql: piece, descending },
    );
  }
  const isNullable = (value.type.nullable || subject.type.nullable) && !hasNoNulls?.(key);
  if (!isNullable || !needsNullsClause(dialect, key)) {
    return terms;
  }
  if (isRarelyNull(value)) {
    // For the engine's own type this is a constant, which unlike NULLS LAST keeps the index.
    const isAbsent = lowerIsAbsent({ ...value, sql: expression.sql });
    return [{ sql: isAbsent, descending: nullsFirst }, ...terms];
  }
  if (dialect.nulls.clause) {
    const nulls = nullsFirst ? 'NULLS FIRST' : 'NULLS LAST';
    return terms.map((term) => extended(term, { nulls }));
  }
  // False sorts before true, so ascending puts the nulls last.
  return [{ sql: sql`(${expression.sql} IS NULL)`, descending: nullsFirst }, ...terms];
}

/** Whether the value is null only if its column does not have the engine's own type for it. */
function isRarelyNull({ source, field }: Expression): boolean {
  const { runOf, mayBeNull } = source?.reading ?? {};
  return runOf !== undefined && mayBeNull !== undefined && field?.nullable === false;
}

/** Whether the engine would put the key's nulls at the wrong end, if it were not told. */
export function needsNullsClause({ nulls }: Dialect, { descending, nullsFirst }: SortKey): boolean {
  return nullsFirst !== (nulls.greatest === descending);
}

/** ` ORDER BY …`, or nothing if there are no terms. */
export function orderClause(terms: readonly OrderTerm[]): Sql {
  if (terms.length === 0) {
    return EMPTY;
  }
  const written = terms.map((term) => {
    const direction = term.descending ? ' DESC' : '';
    const nulls = term.nulls === undefined ? '' : ` ${term.nulls}`;
    return sql`${term.sql}${raw(direction + nulls)}`;
  });
  return sql` ORDER BY ${list(written)}`;
}
