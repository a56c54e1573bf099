import { allOf, raw, type Sql, sql, value } from '../sql.js';
import type { JsonPlace, JsonSyntax } from './dialect.js';

// Casts are written out, because TypeORM takes `::text` for a parameter when the caller has one named `text`.
export const asText = (expression: Sql): Sql => sql`CAST(${expression} AS text)`;
export const asJson = (json: unknown): Sql => sql`CAST(${value(JSON.stringify(json))} AS jsonb)`;

export function jsonAt({ document, path }: JsonPlace): Sql {
  return path.reduce<Sql>((json, step) => {
    if (typeof step === 'string') {
      return sql`(${json} -> ${asText(value(step))})`;
    }
    // `-> 0` would take a scalar for an array of one.
    return sql`jsonb_path_query_first(${json}, ${value(`strict $[${step}]`)}, '{}', TRUE)`;
  }, document);
}

const whenKind = (json: Sql, kind: string, result: Sql): Sql =>
  sql`CASE WHEN jsonb_typeof(${json}) = ${raw(`'${kind}'`)} THEN ${result} END`;

/**
 * Whether a column is jsonb, which prints ' 1' without its space. Unlike a test of pg_typeof(), this one is worked
 * out while PostgreSQL plans, so a CASE around it leaves the bare column, with its GIN index.
 */
function isJsonb(column: Sql): Sql {
  return sql`${asText(sql`CASE WHEN FALSE THEN ${column} ELSE ' 1' END`)} = '1'`;
}

/** The escapes that json takes and jsonb refuses: NUL, and half of a surrogate pair, as a cut emoji leaves. */
const REFUSED_ESCAPE = String.raw`\\u(?:0000|d[89ab]..(?!\\ud[c-f])|d[c-f]..(?<!\\ud[89ab].{8}))`;

/** A column as jsonb. Each escape that would fail the whole statement reads as U+FFFD. */
function root(column: Sql): Sql {
  const text = asText(column);
  // Once escaped backslashes are spelt another way, every `\u` that is left starts an escape.
  const unambiguous = sql`replace(${text}, repeat(chr(92), 2), chr(92) || 'u005c')`;
  const mended = sql`regexp_replace(${unambiguous}, ${value(REFUSED_ESCAPE)}, chr(92) || 'ufffd', 'gi')`;
  const isSafe = sql`${isJsonb(column)} OR strpos(${text}, chr(92) || 'u') = 0`;
  return sql`CASE WHEN ${isSafe} THEN CAST(${column} AS jsonb) ELSE CAST(${mended} AS jsonb) END`;
}

/** A number that fits a double. Casting 1e400 or 1e-400 would fail the whole statement. */
const DOUBLE_PATH =
  'strict $ ? (@ == 0 || (@.abs() >= 3e-324 && @.abs() <= 1.7976931348623158e308))';

/** An element of an integer array may be stored as a string, and any other string would fail the cast. */
const NUMERAL = '^-?[0-9]{1,255}(?:[.][0-9]{1,255})?$';

export const postgresJson: JsonSyntax = {
  root,
  isParsed: isJsonb,
  exists: (place, kind) =>
    kind
      ? sql`jsonb_typeof(${jsonAt(place)}) = ${raw(`'${kind}'`)}`
      : sql`${jsonAt(place)} IS NOT NULL`,
  scalar(place, type) {
    const found = jsonAt(place);
    if (type === 'string') {
      return whenKind(found, 'string', sql`${found} #>> '{}'`);
    }
    if (type === 'integer') {
      return sql`CAST(substring(${found} #>> '{}', ${asText(value(NUMERAL))}) AS numeric)`;
    }
    if (type === 'float') {
      return sql`CAST(jsonb_path_query_first(${found}, ${value(DOUBLE_PATH)}, '{}', TRUE) AS float8)`;
    }
    return whenKind(found, 'boolean', sql`CAST(${found} AS boolean)`);
  },
  size(place, kind) {
    const found = jsonAt(place);
    return whenKind(
      found,
      kind,
      kind === 'array'
        ? sql`jsonb_array_length(${found})`
        : sql`(SELECT count(*) FROM jsonb_object_keys(${found}))`,
    );
  },
  elements: (place, alias) => ({
    table: sql`jsonb_array_elements(${whenKind(jsonAt(place), 'array', jsonAt(place))}) AS ${alias}(item)`,
    place: { document: sql`${alias}.item`, path: [] },
  }),
  contains(place, op, document) {
    // `<@` alone would find a scalar inside an array.
    if (op === 'within') {
      return allOf([
        postgresJson.exists(place, Array.isArray(document) ? 'array' : 'object'),
        sql`${jsonAt(place)} <@ ${asJson(document)}`,
      ]);
    }
    if (place.path.some((step) => typeof step === 'number')) {
      return sql`${jsonAt(place)} @> ${asJson(document)}`;
    }
    // Asked of the whole column, so that its GIN index serves.
    return sql`${place.document} @> ${asJson(place.path.reduceRight((inner, key) => ({ [key]: inner }), document))}`;
  },
};
