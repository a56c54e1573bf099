// Users' texts as values of a column's own type, whichever that is. A literal without a type would
// do the same, but PostgreSQL converts it while it parses, and fails the statement for a text that
// is no label of an enum or no uuid. These subqueries look first. Each runs once, and the column's
// index serves a comparison with it.
import { list, raw, type Sql, sql, value } from '../../sql.js';
import { nullLike } from './column-type.js';

/** One end of a type's order. */
export type End = 'least' | 'greatest';

const ITEM = raw('fsitem');
const TYPE = raw('pg_typeof(fssample)');
const LABELS = sql`FROM pg_catalog.pg_enum WHERE enumtypid = ${TYPE}`;

const UUID_DIGITS = '(?:[0-9a-fA-F]{4}-?){7}[0-9a-fA-F]{4}';
const UUID = `^(?:${UUID_DIGITS}|[{]${UUID_DIGITS}[}])$`;
const INTEGER = '^ *[+-]?0*[0-9]{1,19} *$';

/** The ends of each type, apart from enums, whose values can be told from other text. */
const ENDS: Readonly<Record<string, Record<End, string>>> = {
  uuid: { least: '0'.repeat(32), greatest: 'f'.repeat(32) },
  int2: { least: '-32768', greatest: '32767' },
  int4: { least: '-2147483648', greatest: '2147483647' },
  int8: { least: '-9223372036854775808', greatest: '9223372036854775807' },
};

function whenType(name: string, result: Sql): Sql {
  return sql`WHEN CAST('${raw(name)}' AS regtype) THEN ${result}`;
}

function isValueOf(name: string, { least, greatest }: Record<End, string>): Sql {
  if (name === 'uuid') {
    return sql`${ITEM} ~ ${value(UUID)}`;
  }
  const number = sql`CAST(substring(${ITEM}, CAST(${value(INTEGER)} AS text)) AS numeric)`;
  return sql`${number} BETWEEN ${raw(least)} AND ${raw(greatest)}`;
}

/** Any other type is left to read the text, and may fail: see rejections.ts. */
function canHoldItem(): Sql {
  const arms = Object.entries(ENDS).map(([name, ends]) => whenType(name, isValueOf(name, ends)));
  const isLabel = sql`(SELECT bool_or(CAST(enumlabel AS text) = ${ITEM}) ${LABELS})`;
  return sql`CASE ${TYPE} ${list(arms, ' ')} ELSE ${isLabel} IS NOT FALSE END`;
}

const CAN_HOLD_ITEM = canHoldItem();

function textOfEnd(end: End): Sql {
  const arms = Object.entries(ENDS).map(([name, ends]) => whenType(name, raw(`'${ends[end]}'`)));
  const direction = raw(end === 'least' ? 'ASC' : 'DESC');
  const label = sql`(SELECT CAST(enumlabel AS text) ${LABELS} ORDER BY enumsortorder ${direction} LIMIT 1)`;
  return sql`CASE ${TYPE} ${list(arms, ' ')} ELSE ${label} END`;
}

/**
 * A query for each text of an array as a value of the column's type. One that the type cannot hold
 * gives null, or else the type's `fallback` end.
 */
export function typedTexts(column: Sql, texts: Sql, fallback?: End): Sql {
  // A jsonb column would take a JSON string as it is, and not as its text.
  const asJson = sql`CASE ${TYPE} ${whenType('jsonb', sql`CAST(${ITEM} AS jsonb)`)} ELSE to_jsonb(${ITEM}) END`;
  const otherwise = fallback === undefined ? raw('NULL') : sql`to_jsonb(${textOfEnd(fallback)})`;
  const member = sql`CASE WHEN ${CAN_HOLD_ITEM} THEN ${asJson} ELSE ${otherwise} END`;
  const filled = sql`jsonb_populate_record(ROW(fssample), jsonb_build_object('f1', ${member}))`;
  // The first branch gives no row. It tells the parser the type of `f1`.
  const rows = sql`SELECT ROW(fssample) AS fsrow WHERE FALSE UNION ALL SELECT ${filled}`;
  const sample = sql`(SELECT ${nullLike(column)} AS fssample) AS fssamples`;
  return sql`SELECT (fsrow).f1 FROM ${sample}, unnest(${texts}) AS ${ITEM}, LATERAL (${rows}) AS fsrows`;
}
