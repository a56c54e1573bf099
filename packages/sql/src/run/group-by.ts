// Writes the subquery of groups. Rows are grouped in one step, or in two where a key has a cheaper
// form: first into subtotals by that form, and then those by the key. So a column is read, and a
// time turned into its period, once for each subtotal and not for each row.
import type { Expression, SqlType } from '../dialects/expression.js';
import { groupDialectOf } from '../dialects/groups.js';
import type { KeyForm } from '../dialects/jobs/groups.js';
import type { WideSums } from '../dialects/jobs/numbers.js';
import { groupedForm } from '../field-types/index.js';
import { groupDigests } from '../lower/long-text.js';
import type { Scope, Statement } from '../lower/scope.js';
import { EMPTY, list, numeral, raw, type Sql, sql } from '../sql.js';
import {
  addsDecimals,
  aggregateOf,
  mergedAggregateOf,
  type Summary,
  wideAggregateOf,
  withAllDigits,
} from './aggregates.js';
import { columnList } from './fetch-cells.js';
import { columnName } from './result-rows.js';

/** A value by which rows are grouped. */
export interface Key extends Expression {
  /** A cheaper value that only rows with one key share. */
  readonly finer?: Sql | undefined;
  /** Or one that is selected in the key's place, and from which the key follows. */
  readonly finerForm?: KeyForm | undefined;
}

/** A subquery of groups, and the scope in which one of them is the row. */
export interface Groups extends Scope {
  readonly table: Sql;
  /** The keys, then the aggregates. */
  readonly columns: readonly Expression[];
}

/** A key in the form that GROUP BY takes. */
interface GroupedKey extends KeyForm {
  readonly type: SqlType;
  /** What else must be grouped by, for long texts to stay apart. */
  readonly digests?: readonly Sql[];
}

/** What a window is partitioned by, so that each part has one value of the expression. */
export function partitionKeys(statement: Statement, expression: Expression): Sql[] {
  const key = groupedForm(statement, expression);
  return [...groupDigests(statement.dialect, expression.type, key), key];
}

/** A value as a key. A stored column is grouped before it is read, where the engine gains by that. */
export function keyOfValue({ dialect }: Statement, value: Expression): Key {
  const isStored = value.field !== undefined && value.field.sql === undefined;
  return isStored ? { ...value, finer: groupDialectOf(dialect).storedKey?.(value) } : value;
}

/** Groups the rows of `clauses`. With `wide`, decimals are added in that way. */
export function groupsOver(
  outer: Scope,
  keys: readonly Key[],
  aggregates: readonly Summary[],
  clauses: Sql,
  wide?: WideSums,
): Groups {
  const { statement } = outer;
  const { needsPlainForm } = groupDialectOf(statement.dialect);
  if (wide !== undefined || keys.some((key) => needsPlainForm?.(key))) {
    return groupsOfValues(outer, keys, aggregates, clauses, wide);
  }
  const hasFinerKey = keys.some(({ finer, finerForm }) => (finer ?? finerForm) !== undefined);
  if (hasFinerKey && aggregates.every(canMerge)) {
    return groupsOfSubtotals(outer, keys, aggregates, clauses);
  }
  return groupsOf(
    outer,
    keys.map((key) => groupedKey(statement, key)),
    aggregates.map((summary) => aggregateOf(statement, summary)),
    clauses,
  );
}

/** SQLite: the result of MIN has lost its column's collation, so `a` would come after `B`. */
export function canMerge([fn, input]: Summary): boolean {
  return fn === 'count' || input?.type.collation !== 'database';
}

/** Groups in two steps. `ending` follows the GROUP BY of the first. */
export function groupsOfSubtotals(
  outer: Scope,
  keys: readonly Key[],
  aggregates: readonly (Summary | MergedAggregate)[],
  clauses: Sql,
  ending: Sql = outer.statement.dialect.groupFence ?? EMPTY,
): Groups {
  const { statement } = outer;
  const alias = statement.alias();
  const selected: Sql[] = [];
  const select = ({ sql: value, type }: Expression): Expression => {
    selected.push(value);
    return { sql: sql`${alias}.${columnName(selected.length - 1)}`, type };
  };

  const mergedKeys = keys.map((key): GroupedKey => {
    const { finerForm, type } = key;
    if (finerForm !== undefined) {
      const column = select({ sql: finerForm.sql, type });
      return groupedKey(statement, { sql: finerForm.restore(column.sql), type });
    }
    const grouped = groupedKey(statement, key);
    return { ...grouped, sql: select(grouped).sql };
  });
  const merged = aggregates.map((aggregate) =>
    typeof aggregate === 'function'
      ? aggregate(select)
      : mergedAggregateOf(statement, aggregate, select),
  );
  const terms = list(keys.map(({ finer }, index) => finer ?? positionOf(index)));
  const subtotals = sql`SELECT ${columnList(selected)} ${clauses} GROUP BY ${terms}${ending}`;
  return groupsOf(outer, mergedKeys, merged, sql`FROM (${subtotals}) AS ${alias}`);
}

/** An aggregate of the second step. `select` adds a column to the first, and gives its name. */
export type MergedAggregate = (select: (value: Expression) => Expression) => Expression;

/**
 * The plainest form: an inner query selects each row's values, and one around it groups them as they
 * are. With `wide`, that also works out each term once, which a sum reads many times.
 */
function groupsOfValues(
  outer: Scope,
  keys: readonly Key[],
  aggregates: readonly Summary[],
  clauses: Sql,
  wide: WideSums | undefined,
): Groups {
  const { statement } = outer;
  const alias = statement.alias();
  const columnAt = (index: number, { type }: Expression): Expression => ({
    sql: sql`${alias}.${columnName(index)}`,
    type,
  });
  const selected = keys.map((key) => groupedForm(statement, key));
  const outputs: Expression[] = [];
  for (const [fn, input] of aggregates) {
    const column = input && columnAt(selected.length, input);
    if (wide && input && column && addsDecimals([fn, input])) {
      selected.push(wide.term(withAllDigits(input).sql));
      outputs.push(wideAggregateOf(wide, fn, column));
    } else {
      selected.push(input?.sql ?? raw('1'));
      outputs.push(aggregateOf(statement, [fn, column]));
    }
  }
  const keyColumns = keys.map((key, index): GroupedKey => {
    const column = columnAt(index, key);
    const digests = groupDigests(statement.dialect, key.type, groupedForm(statement, column));
    return { ...column, digests, restore: (grouped) => grouped };
  });
  const values = sql`(SELECT ${columnList(selected)} ${clauses}${wide?.fence ?? EMPTY}) AS ${alias}`;
  return groupsOf(outer, keyColumns, outputs, sql`FROM ${values}`);
}

function groupedKey(statement: Statement, key: Expression): GroupedKey {
  const compact = groupDialectOf(statement.dialect).compactForm?.(key);
  const form = compact ?? { sql: groupedForm(statement, key), restore: (column: Sql) => column };
  return { ...form, type: key.type };
}

/**
 * Keys are named by position. Repeating one in GROUP BY would fail on PostgreSQL, which does not
 * see that `meta -> $1` and `meta -> $2` are the same.
 */
function positionOf(index: number): Sql {
  return numeral(index + 1);
}

function groupsOf(
  { statement, resource }: Scope,
  keys: readonly GroupedKey[],
  aggregates: readonly Expression[],
  clauses: Sql,
): Groups {
  const alias = statement.alias();
  const columnAt = (index: number): Sql => sql`${alias}.${columnName(index)}`;
  const selected = columnList([...keys, ...aggregates].map((output) => output.sql));
  const terms = keys.flatMap(({ digests = [] }, index) => [...digests, positionOf(index)]);
  const groupBy = keys.length === 0 ? EMPTY : sql` GROUP BY ${list(terms)}`;
  const fence = statement.dialect.groupFence ?? EMPTY;
  return {
    statement,
    resource,
    row: alias,
    table: sql`(SELECT ${selected} ${clauses}${groupBy}${fence}) AS ${alias}`,
    columns: [
      ...keys.map(({ restore, type }, index) => ({ sql: restore(columnAt(index)), type })),
      ...aggregates.map(({ type }, index) => ({ sql: columnAt(keys.length + index), type })),
    ],
  };
}
