import { compareDecimals, fromUnits, toDecimal, toUnits } from '@filterspec/core/backend';
import { identifier, isAmong, numeral, raw, type Sql, sql, value } from '../sql.js';
import type { Bound, Dialect, SqlType } from './dialect.js';
import { createIndex, createOrderedIndex, type IndexNeed } from './indexes.js';
import { lacksOutsidePostgres } from './lacks.js';
import { sqliteJson } from './sqlite-json.js';
import { exactText, isTooLong, like, looseLike } from './sqlite-text.js';
import { compareInstant, instantBound, orderedTime, periodOf, storageOf } from './sqlite-time.js';
import { hexOf, NEEDS_ENCODING } from './text.js';

/** The function that an adapter registers for `matches`, where its driver can. */
export const MATCH_FUNCTION = 'filterspec_matches';

/** SQLite may misread a long literal by one bit, so such a double is built from its bits. */
function double(number: number): Sql {
  if (/^-?[\d.]{1,16}$/.test(String(number)) && Math.abs(number) < 1e15) {
    return numeral(number);
  }
  let [mantissa, exponent] = [number, 0];
  for (; !Number.isInteger(mantissa); exponent--) {
    mantissa *= 2;
  }
  for (; Math.abs(mantissa) >= 2 ** 53; exponent++) {
    mantissa /= 2;
  }
  return sql`(${numeral(mantissa)} * pow(2, ${numeral(exponent)}))`;
}

/** A decimal column holds an integer or a double, and a double stands for the shortest decimal that gives it. */
function decimal(literal: string, { scaled, scale = 0 }: SqlType): Bound {
  if (scaled) {
    const units = toUnits(literal, scale);
    return { sql: numeral(units), side: compareDecimals(fromUnits(units, scale), literal) };
  }
  if (/^-?\d{1,18}$/.test(literal)) {
    return { sql: numeral(literal), side: 0 };
  }
  const nearest = Number(literal);
  return {
    sql: double(nearest),
    side: compareDecimals(toDecimal(String(nearest)) as string, literal),
  };
}

function indexFor(need: IndexNeed): Sql | undefined {
  const { kind, field } = need;
  const column = identifier(field.column);
  const isMixed = field.type.startsWith('date') && storageOf(field) === 'mixed';
  if (isMixed) {
    return createOrderedIndex(need, orderedTime({ sql: column, type: field }));
  }
  return kind === 'caseless-prefix'
    ? createIndex(need, 'caseless', [sql`${column} COLLATE NOCASE`])
    : undefined;
}

function sqliteDialect(hasMatchFunction: boolean): Dialect {
  return {
    name: 'sqlite',
    bindsValues: true,
    literal: (text) =>
      NEEDS_ENCODING.test(text) ? `CAST(X'${hexOf(text)}' AS TEXT)` : `'${text}'`,
    lacks(item) {
      switch (item.kind) {
        case 'regexp':
          return hasMatchFunction
            ? undefined
            : 'On SQLite, "matches" needs the better-sqlite3 driver.';
        case 'like':
          return isTooLong(item.pattern) ? 'This pattern is too long for SQLite.' : undefined;
        case 'aggregate': {
          const type = item.fn === 'sum' || item.fn === 'avg' ? item.subject?.type : undefined;
          return type?.type === 'decimal' && type.scale === undefined
            ? 'SQLite can sum a decimal only if its scale is known.'
            : undefined;
        }
        case 'field':
          if (
            item.type.type === 'datetime' &&
            storageOf(item.type) === 'mixed' &&
            (item.type.zone ?? 'UTC') !== 'UTC'
          ) {
            throw new TypeError(
              `On SQLite, the field "${item.type.name}" has a zone, so it needs a "storage" too.`,
            );
          }
          return undefined;
        default:
          return lacksOutsidePostgres(item);
      }
    },

    exactText,
    textIn: (text, values) => isAmong(exactText(text), values.map(value)),
    sameText: (left, right) => sql`${exactText(left)} = ${right}`,
    matchableText: (text) => text,
    like,
    looseLike,
    lowerAscii: (text) => sql`lower(${text})`,
    regexp: (text, regexp) =>
      sql`${raw(MATCH_FUNCTION)}(${value(JSON.stringify(regexp))}, ${text})`,
    nulls: { greatest: false, clause: true },

    boolean: (truth) => raw(truth ? '1' : '0'),
    double,
    toDouble: (number) => sql`CAST(${number} AS REAL)`,
    hasFloat4: false,
    decimal,
    storageZone: (type) => (type.storage === 'text' ? (type.zone ?? 'UTC') : 'UTC'),
    instant: instantBound,
    compareInstant,
    ordered: (expression) =>
      expression.type.type === 'uuid' ? expression.sql : orderedTime(expression),
    period: periodOf,
    read: (expression) =>
      expression.type.type === 'date' ? orderedTime(expression) : expression.sql,
    readWide: (number) =>
      sql`CASE typeof(${number}) WHEN 'integer' THEN CAST(${number} AS TEXT) ELSE ${number} END`,
    sum({ sql: column, type }) {
      if (type.type === 'integer') {
        return { sql: sql`SUM(${column})`, type };
      }
      const units = sql`CAST(ROUND(${column} * ${numeral(10n ** BigInt(type.scale ?? 0))}) AS INTEGER)`;
      return { sql: sql`SUM(${units})`, type: { ...type, scaled: true } };
    },

    json: sqliteJson,
    // Without a limit, SQLite 3.52 makes this a join, and then counts each of its matches against an OFFSET.
    exists: (clauses) => sql`EXISTS (SELECT 1 ${clauses} LIMIT 1)`,
    runsExistsPerRow: true,

    explain: 'EXPLAIN QUERY PLAN',
    indexFor,
  };
}

export const sqlite: Dialect = sqliteDialect(false);

/** For connections on which `registerSqliteFunctions` has run. */
export const sqliteWithFunctions: Dialect = sqliteDialect(true);
