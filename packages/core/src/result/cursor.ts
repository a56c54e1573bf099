// A cursor is a format letter and base64url. Both formats must stay readable: users store cursors.
//   a: a CRC-32 of the signature and the JSON, as 8 hex digits, then the position as JSON.
//   b: that same text, sealed (see seal.ts), for a position with a value that users may not see.

import type { Position, SortKey, Subject } from '../bind/plan.js';
import { Refusal } from '../errors.js';
import type { Resource } from '../resource/resource.js';
import { scaleOf } from '../values/decimal.js';
import { isText } from '../values/read-scalar.js';
import { tryCanonical } from '../values/stored.js';
import type { Scalar, ValueType } from '../values/types.js';
import {
  binaryOf,
  bytesOf,
  checksum,
  fromBase64,
  fromBinary,
  toBase64,
  toBinary,
} from './bytes.js';
import { seal, unseal } from './seal.js';

const DAMAGED = 'This cursor is damaged, or belongs to another sort. Start from the first page.';
const MISTYPED =
  'This cursor holds a value that does not fit its field, such as a stored infinity or zero date. Page by "offset" instead.';

export interface CursorContext {
  readonly resource: Resource;
  readonly order: readonly SortKey[];
  readonly zone: string;
}

export function encodeCursor(position: Position, context: CursorContext): string {
  const json = JSON.stringify(
    position.map((value) => (typeof value === 'bigint' ? String(value) : value)),
  );
  const binary = toBinary(checksum(signature(context) + json) + json);
  if (!isPrivate(context)) {
    return `a${toBase64(binary)}`;
  }
  return `b${toBase64(binaryOf(seal(bytesOf(binary), context.resource.definition.cursorSecret)))}`;
}

/** Throws a `Refusal`. A cursor can be forged, so its values are checked like any others. */
export function decodeCursor(cursor: string, context: CursorContext): Position {
  const values = readValues(cursor, context);
  if (values === undefined) {
    throw new Refusal('invalid_cursor', DAMAGED);
  }
  const position = values.map((value, i) =>
    readValue(value, (context.order[i] as SortKey).subject.type),
  );
  if (position.includes(undefined)) {
    throw new Refusal('invalid_cursor', MISTYPED);
  }
  return position as Position;
}

function readValues(cursor: string, context: CursorContext): readonly unknown[] | undefined {
  const sealed = isPrivate(context);
  if (cursor[0] !== (sealed ? 'b' : 'a')) {
    return undefined;
  }
  try {
    const binary = fromBase64(cursor.slice(1));
    if (toBase64(binary) !== cursor.slice(1)) {
      return undefined;
    }
    const plain = sealed
      ? binaryOf(unseal(bytesOf(binary), context.resource.definition.cursorSecret))
      : binary;
    const text = fromBinary(plain);
    const json = text.slice(8).trimEnd();
    if (text.slice(0, 8) !== checksum(signature(context) + json)) {
      return undefined;
    }
    const values: unknown = JSON.parse(json);
    return Array.isArray(values) && values.length === context.order.length && values.length > 0
      ? values
      : undefined;
  } catch {
    return undefined;
  }
}

function readValue(value: unknown, type: ValueType): Scalar | null | undefined {
  if (value === null) {
    return type.nullable ? null : undefined;
  }
  if (typeof value === 'object' || (typeof value === 'string' && !isText(value))) {
    return undefined;
  }
  if (type.members !== undefined) {
    return type.members.has(value as string) ? (value as string) : undefined;
  }
  const scalar = tryCanonical(type, value) as Scalar | undefined;
  const isNumeric = type.type === 'integer' || type.type === 'decimal';
  if (isNumeric && (String(scalar).length > 65 || scaleOf(String(scalar)) > 38)) {
    return undefined;
  }
  return scalar === value || (typeof scalar === 'bigint' && String(scalar) === value)
    ? scalar
    : undefined;
}

function signature({ order, zone }: CursorContext): string {
  const keys = order.map((key) => [
    key.label,
    key.subject.type.type,
    key.descending,
    key.nullsFirst,
  ]);
  const hasPeriod = order.some(
    ({ label, subject }) => subject.kind === 'column' && /^(?:year|month|day)\(/.test(label),
  );
  return JSON.stringify(hasPeriod ? [keys, zone] : [keys]);
}

function isPrivate({ order }: CursorContext): boolean {
  return order.some(({ subject }) => isPrivateSubject(subject));
}

function isPrivateSubject(subject: Subject): boolean {
  if (subject.type.transform?.from !== undefined) {
    return true;
  }
  switch (subject.kind) {
    case 'field':
      return subject.type.hidden || !subject.type.selectable;
    case 'related':
      return subject.hop.relation.hidden || isPrivateSubject(subject.of);
    case 'count':
      return subject.hops.some(({ relation }) => relation.hidden);
    case 'json':
    case 'size':
      return isPrivateSubject(subject.of);
    case 'element':
    case 'column':
      return false;
  }
}
