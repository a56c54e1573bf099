import type { Field } from '@filterspec/core';
import type { Expression } from '../dialects/expression.js';
import { extended } from '../extended.js';
import { readingOf } from '../field-types/index.js';
import { isSameSql } from '../sql.js';
import type { Statement, Target } from './scope.js';

/** A column's reading, with all that it depends on. */
interface Kept {
  readonly target: Target;
  readonly stored: Expression;
  readonly read: Expression | undefined;
}

/** Every request reads the same few columns under the same few aliases, so each is worked out once. */
const keptByField = new WeakMap<Field, Kept[]>();
const MAX_KEPT_FOR_FIELD = 8;

/** The reading of a column that is given as it is stored. */
export function readColumn(statement: Statement, stored: Expression): Expression {
  const read = keptReading(statement, stored);
  if (read === undefined || (statement.isAsStored && !read.source?.reading.isConversion)) {
    return stored;
  }
  return read;
}

function keptReading({ dialect, zone }: Target, stored: Expression): Expression | undefined {
  const { field } = stored;
  if (field === undefined || stored.type !== field) {
    return newReading({ dialect, zone }, stored);
  }
  const kept = keptByField.get(field) ?? [];
  for (const entry of kept) {
    const isSameTarget = entry.target.dialect === dialect && entry.target.zone === zone;
    if (
      isSameTarget &&
      entry.stored.isKey === stored.isKey &&
      isSameSql(entry.stored.sql, stored.sql)
    ) {
      return entry.read;
    }
  }
  const target = { dialect, zone };
  const read = newReading(target, stored);
  keptByField.set(field, [{ target, stored, read }, ...kept].slice(0, MAX_KEPT_FOR_FIELD));
  return read;
}

function newReading(target: Target, stored: Expression): Expression | undefined {
  const reading = readingOf(target, stored);
  if (reading === undefined) {
    return undefined;
  }
  return {
    sql: reading.sql,
    type: extended(stored.type, { nullable: true }, reading.type),
    field: stored.field,
    source: { column: stored.sql, reading },
  };
}
