// `has` by the engine's own test of a whole array, which a GIN index serves.
import type { ValueType } from '@filterspec/core';
import { isInfinite, type Scalar, type Subject } from '@filterspec/core/backend';
import type { Expression } from '../dialects/expression.js';
import { uuidsOf } from '../dialects/joins.js';
import { storedForm } from '../field-types/common.js';
import { jsonTypeOf } from '../field-types/index.js';
import { allOf, anyOf, raw, type Sql, sql } from '../sql.js';
import { lowerIsPresent } from './compare.js';
import { readUuidItem } from './items.js';
import type { Scope } from './scope.js';
import { lowerSubject } from './subject.js';

/** Beyond this many values with two spellings each, the elements are read. */
const MAX_SPELT_VALUES = 50;

/** Whether the array has any or all of the values. Undefined if its elements must be read. */
export function lowerNativeHas(
  scope: Scope,
  subject: Subject,
  all: boolean,
  values: readonly Scalar[],
): Sql | undefined {
  const { dialect, isAsStored } = scope.statement;
  const array = lowerSubject(scope, subject);
  const { storage } = subject.type;
  const items = subject.type.items as ValueType;
  const isText = storage !== undefined && storage !== 'json';
  const mayLackLabel = storage === undefined && items.type === 'enum' && !dialect.hasExactEnums;
  if (dialect.arrays === undefined || (isText && array.type.isDocument) || mayLackLabel) {
    return undefined;
  }
  const { has } = dialect.arrays;
  const stored = values.map((item) => storedForm(items, item));
  if (items.type === 'uuid' && items.storage !== 'lower' && !isAsStored) {
    return hasUuids(scope, array, (readable) => has(readable, all, stored));
  }
  if (array.source !== undefined && !array.type.isDocument) {
    const test = has({ sql: array.source.column, type: array.type }, all, stored);
    return test && allOf([test, lowerIsPresent(array)]);
  }
  const spellings = stored.map((item) => spellingsInJson(items, item));
  if (
    isAsStored ||
    array.type.storage !== 'json' ||
    spellings.every(({ length }) => length === 1)
  ) {
    return has(array, all, stored);
  }
  if (values.length > MAX_SPELT_VALUES) {
    return undefined;
  }
  const tests = spellings.map((each) => has(array, false, each));
  if (!tests.every((test) => test !== undefined)) {
    return undefined;
  }
  return all ? allOf(tests) : anyOf(tests);
}

/** A `uuid[]` is left bare. Text can spell a uuid in too many ways for an index to find. */
function hasUuids(
  { statement }: Scope,
  { sql: array, type }: Expression,
  has: (array: Expression) => Sql | undefined,
): Sql | undefined {
  if (type.storage !== undefined) {
    return undefined;
  }
  const items = type.items as ValueType;
  const isNative = uuidsOf(statement.dialect).isNative({ sql: sql`(${array})[1]`, type: items });
  const item = readUuidItem(statement, raw('fsitem'), items);
  const read = sql`ARRAY(SELECT ${item} FROM unnest(${array}) AS fsitem)`;
  return has({
    sql: sql`CASE WHEN ${isNative} THEN CAST(${array} AS uuid[]) ELSE ${read} END`,
    type,
  });
}

/** The elements of a JSON array that read as this stored value. */
function spellingsInJson(items: ValueType, stored: Scalar): Scalar[] {
  if (jsonTypeOf(items) === 'integer') {
    return [stored, String(stored)];
  }
  return items.type === 'date' && isInfinite(stored) ? [] : [stored];
}
