// Chooses how each pair of a relation's columns is joined.
import type { Field, FieldType, Resource } from '@filterspec/core';
import { type Join, type JoinPair, STRING } from '@filterspec/core/backend';
import type { Expression } from '../../dialects/expression.js';
import { joinsOf } from '../../dialects/joins.js';
import { textForm } from '../../field-types/index.js';
import type { Statement } from '../scope.js';
import { databaseMatcher, type Referenced } from './by-database.js';
import { comparableColumn, isConverted, type JoinColumn, storedColumn } from './columns.js';
import { enumsMatcher, storedField } from './enums.js';
import { guardMatcher } from './in-guards.js';
import { integerKeysMatcher } from './integer-keys.js';
import type { Matcher } from './matcher.js';
import { numberAsTextMatcher, numeralsMatcher } from './numerals.js';
import { readingsMatcher } from './readings.js';
import { storedMatcher } from './stored.js';
import { textsMatcher } from './texts.js';
import { uuidsMatcher, uuidValuesMatcher } from './uuids.js';
import { valuesMatcher } from './values.js';

/** A pair of columns, and when they are equal. */
export interface Matched {
  readonly own: JoinColumn;
  readonly related: JoinColumn;
  readonly matcher: Matcher;
}

/** What is known of a pair apart from its types. */
interface Situation {
  readonly referenced: Referenced;
  /** Whether one of the columns is the whole key of its resource. */
  readonly hasKey: boolean;
  /** Whether both fields have one type, before an enum is taken for its stored values. */
  readonly areAlike: boolean;
}

const NUMBERS: readonly FieldType[] = ['integer', 'decimal', 'float'];
const TIMES: readonly FieldType[] = ['date', 'datetime'];

/** The pairs from the owner to the target, or to the link table if there is one. */
export function nearPairs(statement: Statement, owner: Resource, join: Join): Matched[] {
  const referenced = join.foreignKey && (join.foreignKey === 'own' ? 'related' : 'own');
  const keyed = join.link === undefined ? [owner, join.target] : [owner];
  return join.on.map((pair) => matched(statement, pair, referenced, keyed));
}

/** The pairs from the link table to the target. */
export function farPairs(statement: Statement, { link, target, foreignKey }: Join): Matched[] {
  const referenced = foreignKey && 'related';
  return (link?.on ?? []).map((pair) => matched(statement, pair, referenced, [target]));
}

function matched(
  statement: Statement,
  pair: JoinPair,
  referenced: Referenced,
  keyed: readonly Resource[],
): Matched {
  const [left, right] = pair;
  const asStored = { own: storedColumn(left), related: storedColumn(right) };
  const inGuard = statement.isAsStored ? guardMatcher(statement, pair) : undefined;
  if (inGuard !== undefined) {
    return { ...asStored, matcher: inGuard };
  }
  const areStoredAlike = left.type === right.type && left.storage === right.storage;
  const isIntegerAsString = left.type === 'string' && left.storage === 'integer';
  if (areStoredAlike && isConverted(statement, left) && !isIntegerAsString) {
    // Their readings have no index, and such columns are written by one program in one form.
    const matcher = databaseMatcher(statement, referenced);
    return { ...asStored, matcher: { ...matcher, spellingOf: (column) => column.sql } };
  }

  const own = comparableColumn(statement, left, right);
  const related = comparableColumn(statement, right, left);
  const fields: JoinPair = [own.field, related.field];
  const hasKey = keyed.some(({ key }) => key.length === 1 && pair.includes(key[0] as Field));
  const situation = { referenced, hasKey, areAlike: left.type === right.type };
  if (left.type !== 'enum' && right.type !== 'enum') {
    return { own, related, matcher: matcherOf(statement, fields, situation) };
  }
  const stored = matcherOf(
    statement,
    [storedField(own.field), storedField(related.field)],
    situation,
  );
  return { own, related, matcher: enumsMatcher(statement, fields, stored) };
}

function matcherOf(statement: Statement, pair: JoinPair, situation: Situation): Matcher {
  const types = pair.map(({ type }) => type);
  const areAmong = (...allowed: readonly FieldType[]): boolean =>
    types.every((type) => allowed.includes(type));
  if (areAmong('string')) {
    return ofStrings(statement, pair, situation);
  }
  if (areAmong('uuid', 'string')) {
    return ofUuids(statement, pair);
  }
  if (areAmong('integer') && situation.hasKey) {
    return integerKeysMatcher(statement, pair);
  }
  if (areAmong(...NUMBERS)) {
    return valuesMatcher(statement, pair);
  }
  if (areAmong('string', ...NUMBERS)) {
    return ofNumerals(statement, pair, situation);
  }
  if (areAmong(...TIMES)) {
    return ofTimes(statement, pair);
  }
  if (areAmong('boolean')) {
    return readingsMatcher(statement);
  }
  if (areAmong('time') && !pair.every((field) => isNativeTime(statement, field))) {
    const common = (time: Expression): Expression => ({
      ...textForm(statement, time),
      type: STRING,
    });
    return readingsMatcher(statement, { common });
  }
  if (types[0] === types[1]) {
    return storedMatcher(statement, pair);
  }
  if (types.includes('string')) {
    return textsMatcher(statement, false);
  }
  return databaseMatcher(statement, undefined);
}

function isNativeTime({ dialect }: Statement, { storage }: Field): boolean {
  return storage !== 'text' && dialect.timeOfDay.native !== undefined;
}

function ofStrings(statement: Statement, pair: JoinPair, situation: Situation): Matcher {
  const { referenced, areAlike } = situation;
  const hasOwnCollation = pair.some(({ collation }) => collation !== undefined);
  if (areAlike && (referenced !== undefined || hasOwnCollation)) {
    return databaseMatcher(statement, referenced);
  }
  return textsMatcher(statement, areAlike);
}

function ofUuids(statement: Statement, pair: JoinPair): Matcher {
  const storages = pair.map(({ storage }) => storage);
  if (storages.every((storage) => storage === 'lower')) {
    return storedMatcher(statement, pair);
  }
  if (storages.includes('mixed-case')) {
    return uuidValuesMatcher(statement);
  }
  return uuidsMatcher(statement, pair);
}

function ofNumerals(statement: Statement, pair: JoinPair, { referenced }: Situation): Matcher {
  const parent = referenced && pair[referenced === 'own' ? 0 : 1];
  if (parent?.type === 'string' && joinsOf(statement.dialect).convertsForeignKeys) {
    return numberAsTextMatcher(statement);
  }
  return numeralsMatcher(statement, pair);
}

/** Without that storage, a date may be followed by a time, or be a number. */
function isPlainDate({ type, storage }: Field): boolean {
  return type === 'date' && storage === 'text';
}

function ofTimes(statement: Statement, pair: JoinPair): Matcher {
  const [own, related] = pair;
  const { times } = joinsOf(statement.dialect);
  if (times !== undefined && !pair.every(isPlainDate)) {
    return readingsMatcher(statement, { common: times.instant, near: times.near });
  }
  if (own.type === related.type && own.zone === related.zone) {
    return valuesMatcher(statement, pair);
  }
  return databaseMatcher(statement, undefined);
}
