// Between canonical scalars and the values that objects, transforms and responses hold.
import type { Json } from '../syntax/ast.js';
import { padDecimal, toDecimal } from './decimal.js';
import { canonicalNetwork } from './inet.js';
import { UUID_SYNTAX } from './read-scalar.js';
import { formatInstant, momentOf, momentOfMillis, parseInstant, parseTime } from './time.js';
import { type Scalar, toInteger, type ValueType } from './types.js';

/** A scalar, an array of scalars, a JSON value, or null. */
export type Cell = Scalar | Json | readonly (Scalar | null)[];

const CANONICAL_INSTANT = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{6}Z$/;

/** The canonical form of a stored value, or undefined if the value is not of the type. */
export function tryCanonical(type: ValueType, value: unknown): Cell | undefined {
  if (value === null || value === undefined) {
    return null;
  }
  switch (type.type) {
    case 'string':
      return typeof value === 'object' ? undefined : String(value);
    case 'integer':
      if (typeof value === 'number') {
        return Number.isInteger(value) ? toInteger(BigInt(value)) : undefined;
      }
      return /^-?\d+$/.test(String(value)) ? toInteger(String(value)) : undefined;
    case 'decimal':
      return toDecimal(String(value));
    case 'float':
      return Number.isFinite(Number(value)) && value !== '' ? Number(value) + 0 : undefined;
    case 'boolean':
      return typeof value === 'boolean'
        ? value
        : value === 0 || value === 1
          ? value === 1
          : undefined;
    case 'date':
      return typeof value === 'string' && value.length === 10
        ? parseTime(value) && value
        : instantOf(value)?.slice(0, 10);
    case 'datetime':
      return instantOf(value);
    case 'enum':
      if (type.members?.get(value as string) === value) {
        return value as string;
      }
      for (const [name, stored] of type.members ?? []) {
        if (String(stored) === String(value)) {
          return name;
        }
      }
      return undefined;
    case 'uuid':
      return UUID_SYNTAX.test(String(value)) ? String(value).toLowerCase() : undefined;
    case 'inet':
      return canonicalNetwork(String(value));
    case 'array': {
      const items = Array.isArray(value)
        ? value.map((item) => tryCanonical(type.items as ValueType, item))
        : [undefined];
      return items.includes(undefined) ? undefined : (items as Cell);
    }
    case 'json':
      return value as Json;
  }
}

function instantOf(value: unknown): string | undefined {
  if (typeof value === 'string') {
    const time = parseTime(value);
    return time && (CANONICAL_INSTANT.test(value) ? value : formatInstant(momentOf(time, 'UTC')));
  }
  const millis = value instanceof Date ? value.getTime() : value;
  return typeof millis === 'number' && Number.isFinite(millis)
    ? formatInstant(momentOfMillis(millis))
    : undefined;
}

/** The value that a transform is given: a datetime is a `Date`. */
export function toNative(type: ValueType, cell: Cell): unknown {
  if (cell === null || type.type !== 'datetime') {
    return cell;
  }
  const { seconds, micros } = parseInstant(cell as string);
  return new Date(seconds * 1000 + Math.floor(micros / 1000));
}

/** The value as a response holds it. A stored value that is not of the type is passed on as it is. */
export function toWire(type: ValueType, cell: Cell): Json {
  if (cell === null) {
    return null;
  }
  const transform = type.transform;
  if (transform?.from !== undefined) {
    const value = transform.from(
      type.type === 'enum' ? type.members?.get(cell as string) : toNative(type, cell),
    );
    const canonical = tryCanonical(transform.api, value);
    if (canonical !== undefined) {
      return toWire(transform.api, canonical);
    }
    throw new TypeError(
      `A transform's "from" returned something that is not of type ${transform.api.type}.`,
    );
  }
  if (typeof cell === 'bigint') {
    return String(cell);
  }
  if (type.type === 'decimal' && typeof cell === 'string') {
    return padDecimal(cell, type.scale ?? 0);
  }
  if (type.type === 'datetime' && typeof cell === 'string' && cell.endsWith('000Z')) {
    return `${cell.slice(0, -4)}Z`;
  }
  if (type.type === 'array' && Array.isArray(cell)) {
    return cell.map((item) => toWire(type.items as ValueType, item));
  }
  return cell as Json;
}
