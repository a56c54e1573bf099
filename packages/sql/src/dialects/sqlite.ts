import {
  ANY_ONE,
  ANY_RUN,
  compareDecimals,
  fromUnits,
  type Pattern,
  toDecimal,
  toUnits,
} from '@filterspec/core/backend';
import { ALWAYS, isAmong, numeral, raw, type Sql, sql, value } from '../sql.js';
import type { Bound, Dialect, SqlType } from './dialect.js';
import { sqliteJson } from './sqlite-json.js';
import { compareInstant, instantBound, orderedTime, periodOf, storageOf } from './sqlite-time.js';
import { hexOf, likeClause, NEEDS_ENCODING, needsPostgres } from './text.js';

/** SQLITE_MAX_LIKE_PATTERN_LENGTH. */
const MAX_PATTERN_BYTES = 50_000;

/** The function that an adapter registers for `matches`, where its driver can. */
export const MATCH_FUNCTION = 'filterspec_matches';

const exactText = (text: Sql): Sql => sql`${text} COLLATE BINARY`;

function globOf(pattern: Pattern): string {
  return pattern
    .map((part) => (part === ANY_RUN ? '*' : part === ANY_ONE ? '?' : part.replace(/[*?[]/g, '[$&]')))
    .join('');
}

/** The one literal of a pattern that has wildcards only as runs at its ends. */
function soleLiteral(pattern: Pattern): string | undefined {
  const inner = pattern.filter((part) => part !== ANY_RUN);
  return inner.length === 1 && typeof inner[0] === 'string' ? inner[0] : undefined;
}

function like(text: Sql, pattern: Pattern): Sql {
  const [glob, literal] = [globOf(pattern), soleLiteral(pattern)];
  if (literal === undefined || Buffer.byteLength(glob) <= MAX_PATTERN_BYTES) return sql`${text} GLOB ${value(glob)}`;
  const length = numeral([...literal].length);
  const [opensWithRun, endsWithRun] = [pattern[0] === ANY_RUN, pattern.at(-1) === ANY_RUN];
  if (opensWithRun && endsWithRun) return sql`instr(${text}, ${value(literal)}) > 0`;
  const part = opensWithRun
    ? sql`substr(${text}, -${length})`
    : endsWithRun
      ? sql`substr(${text}, 1, ${length})`
      : text;
  return sql`${exactText(part)} = ${value(literal)}`;
}

/** SQLite may misread a long literal by one bit, so such a double is built from its bits. */
function double(number: number): Sql {
  if (/^-?[\d.]{1,16}$/.test(String(number)) && Math.abs(number) < 1e15) return numeral(number);
  let [mantissa, exponent] = [number, 0];
  for (; !Number.isInteger(mantissa); exponent--) mantissa *= 2;
  for (; Math.abs(mantissa) >= 2 ** 53; exponent++) mantissa /= 2;
  return sql`(${numeral(mantissa)} * pow(2, ${numeral(exponent)}))`;
}

/** A decimal column holds an integer or a double, and a double stands for the shortest decimal that gives it. */
function decimal(literal: string, { scaled, scale = 0 }: SqlType): Bound {
  if (scaled) {
    const units = toUnits(literal, scale);
    return { sql: numeral(units), side: compareDecimals(fromUnits(units, scale), literal) };
  }
  if (/^-?\d{1,18}$/.test(literal)) return { sql: numeral(literal), side: 0 };
  const nearest = Number(literal);
  return { sql: double(nearest), side: compareDecimals(toDecimal(String(nearest)) as string, literal) };
}

function sqliteDialect(hasMatchFunction: boolean): Dialect {
  return {
    name: 'sqlite',
    bindsValues: true,
    literal: (text) => (NEEDS_ENCODING.test(text) ? `CAST(X'${hexOf(text)}' AS TEXT)` : `'${text}'`),
    lacks(item) {
      switch (item.kind) {
        case 'regexp':
          return hasMatchFunction ? undefined : 'On SQLite, "matches" needs the better-sqlite3 driver.';
        case 'like':
          // Folding can turn a character into one that takes half as many bytes again.
          return soleLiteral(item.pattern) === undefined &&
            Buffer.byteLength(globOf(item.pattern)) * 1.5 > MAX_PATTERN_BYTES
            ? 'This pattern is too long for SQLite.'
            : undefined;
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
            throw new TypeError(`On SQLite, the field "${item.type.name}" has a zone, so it needs a "storage" too.`);
          }
          return undefined;
        default:
          return 'subject' in item ? needsPostgres(item) : undefined;
      }
    },

    exactText,
    textIn: (text, values) => isAmong(exactText(text), values.map(value)),
    sameText: (left, right) => sql`${exactText(left)} = ${right}`,
    matchableText: (text) => text,
    like,
    looseLike(text, pattern) {
      const isShort = Buffer.byteLength(pattern.join('')) * 2 <= MAX_PATTERN_BYTES;
      if (isShort) return likeClause(text, pattern);
      const fits = soleLiteral(pattern) !== undefined || Buffer.byteLength(globOf(pattern)) <= MAX_PATTERN_BYTES;
      return fits ? like(sql`lower(${text})`, pattern) : ALWAYS;
    },
    lowerAscii: (text) => sql`lower(${text})`,
    regexp: (text, regexp) => sql`${raw(MATCH_FUNCTION)}(${value(JSON.stringify(regexp))}, ${text})`,
    nulls: { greatest: false, clause: true },

    boolean: (truth) => raw(truth ? '1' : '0'),
    double,
    toDouble: (number) => sql`CAST(${number} AS REAL)`,
    decimal,
    instant: instantBound,
    compareInstant,
    ordered: (expression) => (expression.type.type === 'uuid' ? expression.sql : orderedTime(expression)),
    period: periodOf,
    read: (expression) => (expression.type.type === 'date' ? orderedTime(expression) : expression.sql),
    readWide: (number) => sql`CASE typeof(${number}) WHEN 'integer' THEN CAST(${number} AS TEXT) ELSE ${number} END`,
    sum({ sql: column, type }) {
      if (type.type === 'integer') return { sql: sql`SUM(${column})`, type };
      const units = sql`CAST(ROUND(${column} * ${numeral(10n ** BigInt(type.scale ?? 0))}) AS INTEGER)`;
      return { sql: sql`SUM(${units})`, type: { ...type, scaled: true } };
    },

    json: sqliteJson,
    // Without a limit, SQLite 3.52 makes this a join, and then counts each of its matches against an OFFSET.
    exists: (clauses) => sql`EXISTS (SELECT 1 ${clauses} LIMIT 1)`,
    explain: 'EXPLAIN QUERY PLAN',
  };
}

export const sqlite: Dialect = sqliteDialect(false);

/** For connections on which `registerSqliteFunctions` has run. */
export const sqliteWithFunctions: Dialect = sqliteDialect(true);
