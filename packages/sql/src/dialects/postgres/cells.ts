import { DAY, formatInstant, momentOf, parseTime } from '@filterspec/core/backend';
import { raw, type Sql, sql } from '../../sql.js';
import { shortestFloat4 } from '../common/float4.js';
import type { Expression, SqlType } from '../expression.js';
import type { CellDialect, Decoder } from '../jobs/cells.js';
import { asText } from './text.js';

/** `r` for a real or `d` for a double, then the eight bytes of the double. */
const FLOAT_BYTES = /^([rd])([\da-f]{16})$/;

/** The Gregorian calendar repeats every 400 years, which are this many seconds. */
const GREGORIAN_CYCLE = 146_097 * DAY;

/**
 * A timestamptz prints in the session's zone, so the first hours of the year 1 can show as 1 BC,
 * and the last hours of 9999 as 10000. Neither year can be parsed. Each is a whole number of cycles
 * from 2000, so it is read as 2000 and moved back.
 */
const EDGE_YEARS = [
  { pattern: /^0001(.*) BC$/, cyclesFrom2000: -5 },
  { pattern: /^10000(.*)$/, cyclesFrom2000: 20 },
];

/**
 * With `extra_float_digits = 0`, 0.30000000000000004 prints as 0.3. So a float goes as its bytes.
 */
function floatBytes(number: Sql): Sql {
  const kind = sql`CASE WHEN pg_typeof(${number}) = CAST('real' AS regtype) THEN 'r' ELSE 'd' END`;
  return sql`${kind} || encode(float8send(CAST(${number} AS float8)), 'hex')`;
}

function arrayAsJson({ sql: array, type }: Expression): Sql {
  if (type.items?.storage === 'cast') {
    return sql`to_json(CAST(${array} AS text[]))`;
  }
  if (type.items?.type !== 'float') {
    return sql`to_json(${array})`;
  }
  const items = sql`ARRAY(SELECT ${floatBytes(raw('fsitem'))} FROM unnest(${array}) AS fsitem)`;
  return sql`CASE WHEN ${array} IS NOT NULL THEN to_json(${items}) END`;
}

function read(expression: Expression): Sql {
  const { sql: column, type } = expression;
  switch (type.type) {
    case 'float':
      return floatBytes(column);
    case 'array':
      return asText(type.storage === undefined ? arrayAsJson(expression) : column);
    case 'date':
    case 'datetime':
      // With `DateStyle = 'SQL, DMY'`, a date prints as 10/03/2024. In JSON it is always ISO 8601.
      return asText(sql`to_json(${column})`);
    default:
      return asText(column);
  }
}

function decoderFor({ type }: SqlType, zone = 'UTC'): Decoder | undefined {
  switch (type) {
    case 'float':
      return decodeFloat;
    case 'date':
      return withoutQuotes;
    case 'datetime':
      return (cell) => withinYears(withoutQuotes(cell), zone);
    default:
      return undefined;
  }
}

function decodeFloat(cell: unknown): unknown {
  // The elements of an array that is stored as JSON are plain numbers.
  const [, kind, hex] = FLOAT_BYTES.exec(String(cell)) ?? [];
  if (hex === undefined) {
    return cell;
  }
  const number = Buffer.from(hex, 'hex').readDoubleBE();
  if (!Number.isFinite(number)) {
    return String(number);
  }
  return kind === 'r' ? shortestFloat4(number) : number;
}

function withoutQuotes(cell: unknown): unknown {
  const isQuoted = typeof cell === 'string' && cell.startsWith('"');
  return isQuoted ? cell.slice(1, -1) : cell;
}

function withinYears(cell: unknown, zone: string): unknown {
  const text = String(cell);
  if (!text.startsWith('0001') && !text.startsWith('10000')) {
    return cell;
  }
  for (const { pattern, cyclesFrom2000 } of EDGE_YEARS) {
    const afterYear = pattern.exec(text)?.[1];
    const twin = afterYear === undefined ? undefined : parseTime(`2000${afterYear}`);
    if (twin !== undefined) {
      const { seconds, micros } = momentOf(twin, zone);
      return formatInstant({ seconds: seconds + cyclesFrom2000 * GREGORIAN_CYCLE, micros });
    }
  }
  return cell;
}

/** Values are selected as text, in forms that no setting of the session changes. */
export const cells: CellDialect = { read, decoderFor };
