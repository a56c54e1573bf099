import type { ValueType } from '@filterspec/core';
import {
  type Cell,
  DAY,
  formatInstant,
  fromUnits,
  momentOf,
  parseTime,
  tryCanonical,
} from '@filterspec/core/backend';
import type { SqlType } from '../dialects/dialect.js';
import type { Statement } from '../lower/scope.js';
import { isFloat4, shortestFloat4, zoneOf } from '../lower/stored-value.js';

/**
 * Turns what `Dialect.read` selected, if it is not null, into a canonical value. A value that is not of its
 * field's type, which SQLite allows, is passed on as it is.
 */
export function cellReader(statement: Statement, type: SqlType): (raw: unknown) => Cell {
  const read = plainReader(statement, type);
  const decode = statement.dialect.decoderFor?.(type);
  return decode === undefined ? read : (raw) => read(decode(raw));
}

function plainReader(statement: Statement, type: SqlType): (raw: unknown) => Cell {
  const canonical = (raw: unknown): Cell =>
    tryCanonical(type, raw) ?? (typeof raw === 'number' ? raw : String(raw));
  switch (type.type) {
    case 'string':
      return String;
    case 'integer':
      return (raw) => {
        const number = Number(raw);
        return Number.isSafeInteger(number) && raw !== '' ? number : canonical(raw);
      };
    case 'decimal':
      return type.scaled ? (raw) => fromUnits(String(raw), type.scale ?? 0) : canonical;
    case 'float':
      return isFloat4(statement, type) ? (raw) => shortestFloat4(Number(raw)) : canonical;
    case 'boolean':
      return (raw) => raw === 'true' || Boolean(Number(raw));
    case 'datetime': {
      const zone = zoneOf(statement, type);
      const unit = type.storage === 'epoch-s' ? 1000 : 1;
      return (raw) =>
        typeof raw === 'string' ? readInstant(raw, zone) : canonical(Number(raw) * unit);
    }
    case 'json':
      return readJson;
    case 'array':
      return (raw) => readArray(statement, type.items as ValueType, String(raw));
    default:
      return canonical;
  }
}

/** PostgreSQL prints in the session's zone, which can move the first and last days into 1 BC or 10000. */
const BEYOND_RANGE = /^(?:0001(.*) BC|10000(.*))$/;

const PLAIN_TIME = /^(\d{4}-\d\d-\d\d)[ T](\d\d:\d\d:\d\d)(?:\.(\d{1,6}))?( ?\+00:00)?$/;

function readInstant(text: string, zone: string): string {
  // Most times are in UTC already, and need no arithmetic.
  const plain = PLAIN_TIME.exec(text);
  if (plain !== null && (zone === 'UTC' || plain[4] !== undefined)) {
    return `${plain[1]}T${plain[2]}.${(plain[3] ?? '').padEnd(6, '0')}Z`;
  }
  const time = parseTime(text);
  if (time !== undefined) {
    return formatInstant(momentOf(time, zone));
  }
  const [, early, late] = BEYOND_RANGE.exec(text) ?? [];
  const twin = parseTime(`2000${early ?? late}`);
  if (twin === undefined) {
    return text;
  }
  const { seconds, micros } = momentOf(twin, zone);
  return formatInstant({
    seconds: seconds + (early === undefined ? 20 : -5) * 146_097 * DAY,
    micros,
  });
}

function readJson(raw: unknown): Cell {
  // better-sqlite3 with `safeIntegers` gives a document that is a whole number as a BigInt.
  if (typeof raw === 'bigint') {
    return Number(raw);
  }
  if (typeof raw !== 'string') {
    return raw as Cell;
  }
  try {
    return JSON.parse(raw);
  } catch {
    return null;
  }
}

function readArray(statement: Statement, items: ValueType, text: string): Cell {
  // JSON.parse would round an integer beyond 2^53.
  const array = readJson(
    items.type === 'integer' ? text.replace(/"?(-?\d{16,})"?/g, '"$1"') : text,
  );
  if (!Array.isArray(array)) {
    return null;
  }
  const read = cellReader(statement, items);
  return array.map((item) => (item === null ? null : read(item))) as Cell;
}
