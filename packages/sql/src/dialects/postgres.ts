import type { NetworkOperator } from '@filterspec/core';
import type { Scalar } from '@filterspec/core/backend';
import {
  allOf,
  anyOf,
  identifier,
  isAmong,
  numeral,
  raw,
  type Sql,
  sql,
  tableName,
  value,
} from '../sql.js';
import type { Dialect, Expression } from './dialect.js';
import {
  createIndex,
  createOrderedIndex,
  type IndexNeed,
  indexName,
  isPortableText,
} from './indexes.js';
import { asJson, asText, jsonAt, postgresJson } from './postgres-json.js';
import { decoderFor, read } from './postgres-read.js';
import { likeClause, NEEDS_ENCODING, printRegexp } from './text.js';

const NETWORK_OPERATORS: Readonly<Record<NetworkOperator, Sql>> = {
  inside: raw('<<'),
  insideeq: raw('<<='),
  encloses: raw('>>'),
  encloseseq: raw('>>='),
};

const PERIOD_FORMATS = { month: raw("'YYYY-MM'"), day: raw("'YYYY-MM-DD'") };

/** The cast strips citext and enums of their own comparison. */
const exactText = (text: Sql): Sql => sql`${asText(text)} COLLATE "C"`;
const lowerAscii = (text: Sql): Sql => sql`lower(${exactText(text)})`;

/** The planner expects this form to pass nearly every row, so a recheck leaves its estimates alone. */
const recheck = (condition: Sql): Sql => sql`NULLIF(${condition}, FALSE) IS NOT NULL`;

function arrayHas(
  { sql: array, type }: Expression,
  all: boolean,
  stored: readonly Scalar[],
): Sql | undefined {
  if (type.storage === 'json') {
    if (stored.some((item) => typeof item === 'bigint') || (!all && stored.length > 50)) {
      return undefined;
    }
    return anyOf(
      (all ? [stored] : stored.map((item) => [item])).map(
        (items) => sql`${postgresJson.root(array)} @> ${asJson(items)}`,
      ),
    );
  }
  if (type.items?.type === 'float') {
    return undefined;
  }
  // An untyped literal takes the column's type, which keeps its GIN index but fails for a number too wide for it.
  const widest = type.items?.storage === 'int4' ? 2 ** 31 : 2 ** 15;
  const fits = stored.every((item) => typeof item === 'string' || Math.abs(Number(item)) < widest);
  const literal = `{${stored.map((item) => `"${String(item).replace(/["\\]/g, '\\$&')}"`).join(',')}}`;
  return sql`${fits ? array : sql`CAST(${array} AS bigint[])`} ${raw(all ? '@>' : '&&')} ${value(literal)}`;
}

function offsetText(offset: number): string {
  const size = Math.abs(offset);
  const parts = [Math.floor(size / 3600), Math.floor(size / 60) % 60, size % 60];
  return (offset < 0 ? '-' : '+') + parts.map((part) => String(part).padStart(2, '0')).join(':');
}

function indexFor(need: IndexNeed): Sql | undefined {
  if (!isPortableText(need)) {
    return undefined;
  }
  const { kind, field, resource } = need;
  const text = (kind.startsWith('caseless') ? lowerAscii : exactText)(identifier(field.column));
  if (kind === 'order' || kind === 'prefix') {
    return createOrderedIndex(need, sql`(${text})`);
  }
  if (kind === 'caseless-prefix') {
    return createIndex(need, 'caseless', [text]);
  }
  const name = indexName(need, kind === 'infix' ? 'trgm' : 'itrgm');
  const trigrams = sql`CREATE INDEX ${name} ON ${tableName(resource)} USING gin ((${text}) gin_trgm_ops)`;
  return sql`CREATE EXTENSION IF NOT EXISTS pg_trgm; ${trigrams}`;
}

export const postgres: Dialect = {
  name: 'postgres',
  bindsValues: true,
  literal(text) {
    if (!NEEDS_ENCODING.test(text)) {
      return `'${text}'`;
    }
    const encode = (char: string): string =>
      `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
    return `E'${text.replace(new RegExp(NEEDS_ENCODING, 'gu'), encode)}'`;
  },
  lacks: () => undefined,

  exactText,
  // The recheck is for columns with a nondeterministic collation.
  textIn: (text, values) =>
    allOf([
      isAmong(asText(text), values.map(value)),
      recheck(isAmong(exactText(text), values.map(value))),
    ]),
  sameText: (left, right) => recheck(sql`${exactText(left)} = ${exactText(right)}`),
  hasExactEnums: true,
  typedText: asText,
  matchableText: exactText,
  like: likeClause,
  looseLike: (text, pattern) => likeClause(lowerAscii(text), pattern),
  lowerAscii,
  regexp: (text, regexp) =>
    sql`${text} ~ ${value(`^(?:${printRegexp(regexp, (code) => `\\U${code.toString(16).padStart(8, '0')}`)})$`)}`,
  nulls: { greatest: true, clause: true },

  boolean: (truth) => raw(truth ? 'TRUE' : 'FALSE'),
  double: (number) => sql`CAST('${numeral(number)}' AS float8)`,
  toDouble: (number) => sql`CAST(${number} AS float8)`,
  hasFloat4: true,
  decimal: (decimal) => ({ sql: numeral(decimal), side: 0 }),
  // Untyped, this is the instant to a timestamptz and the wall time to a timestamp, which ignores the offset.
  instant: (wall, offset) => ({ sql: value(wall.slice(0, -1) + offsetText(offset)), side: 0 }),
  isAbsolute: (column) => sql`pg_typeof(${column}) = CAST('timestamptz' AS regtype)`,
  ordered: (expression) => expression.sql,
  period({ sql: column, type }, shift, period) {
    const seconds = sql`floor(EXTRACT(EPOCH FROM ${column})) + ${shift ?? raw('0')}`;
    const time =
      type.type === 'date'
        ? sql`CAST(${column} AS timestamp)`
        : sql`to_timestamp(${seconds}) AT TIME ZONE 'UTC'`;
    return period === 'year'
      ? sql`CAST(EXTRACT(YEAR FROM ${time}) AS integer)`
      : sql`to_char(${time}, ${PERIOD_FORMATS[period]})`;
  },
  read,
  decoderFor,
  sum: ({ sql: column, type }) => ({ sql: sql`SUM(${column})`, type }),

  json: postgresJson,
  arrays: {
    elements: (array, alias) => ({
      table: sql`unnest(${array}) AS ${alias}(item)`,
      element: sql`${alias}.item`,
    }),
    size: (array) => sql`cardinality(${array})`,
    has: arrayHas,
  },
  extension(leaf, subject) {
    if (leaf.kind === 'network') {
      return sql`${subject} ${NETWORK_OPERATORS[leaf.op]} CAST(${value(leaf.value)} AS inet)`;
    }
    const language = raw(`'${leaf.language}'`);
    return sql`to_tsvector(${language}, ${subject}) @@ websearch_to_tsquery(${language}, ${value(leaf.words)})`;
  },
  jsonPath: (place, op, path) =>
    sql`${raw(op === 'exists' ? 'jsonb_path_exists' : 'jsonb_path_match')}(${jsonAt(place)}, ${value(path)}, '{}', TRUE)`,

  exists: (clauses) => sql`EXISTS (SELECT 1 ${clauses})`,
  explain: 'EXPLAIN',
  indexFor,
};
