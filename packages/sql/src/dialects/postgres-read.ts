// Values are selected as text, in forms that no setting of the session changes.
import { shortestFloat4 } from '../lower/stored-value.js';
import { type Sql, sql } from '../sql.js';
import type { Expression, SqlType } from './dialect.js';
import { asText } from './postgres-json.js';

/** With `extra_float_digits = 0`, 0.30000000000000004 prints as 0.3. So a float goes as its type and its bytes. */
function floatBytes(number: Sql): Sql {
  const kind = sql`CASE WHEN pg_typeof(${number}) = CAST('real' AS regtype) THEN 'r' ELSE 'd' END`;
  return sql`${kind} || encode(float8send(CAST(${number} AS float8)), 'hex')`;
}

const FLOAT_BYTES = /^[rd][\da-f]{16}$/;

function floatArray(array: Sql): Sql {
  const items = sql`ARRAY(SELECT ${floatBytes(sql`fsitem`)} FROM unnest(${array}) AS fsitem)`;
  return sql`CASE WHEN ${array} IS NOT NULL THEN to_json(${items}) END`;
}

/** Selects a value. */
export function read({ sql: column, type }: Expression): Sql {
  if (type.type === 'float') {
    return floatBytes(column);
  }
  if (type.type === 'array' && type.storage !== 'json') {
    return asText(type.items?.type === 'float' ? floatArray(column) : sql`to_json(${column})`);
  }
  // With `DateStyle = 'SQL, DMY'`, a date prints as 10/03/2024. In JSON it is always ISO 8601.
  return asText(
    type.type === 'date' || type.type === 'datetime' ? sql`to_json(${column})` : column,
  );
}

/** Undoes `read`. */
export function decoderFor({ type }: SqlType): ((raw: unknown) => unknown) | undefined {
  if (type === 'float') {
    return decodeFloat;
  }
  return type === 'date' || type === 'datetime' ? withoutQuotes : undefined;
}

function decodeFloat(raw: unknown): unknown {
  if (typeof raw !== 'string' || !FLOAT_BYTES.test(raw)) {
    return raw;
  }
  const number = Buffer.from(raw.slice(1), 'hex').readDoubleBE();
  if (!Number.isFinite(number)) {
    return String(number);
  }
  return raw.startsWith('r') ? shortestFloat4(number) : number;
}

function withoutQuotes(raw: unknown): unknown {
  return typeof raw === 'string' && raw.startsWith('"') ? raw.slice(1, -1) : raw;
}
