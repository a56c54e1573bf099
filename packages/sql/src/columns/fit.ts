// Which kinds of column can serve which type of field, and with what `storage`.
import type { DialectName, FieldDefinition, FieldType, Storage } from '@filterspec/core';
import { isDeclaredUuid, membersOf } from '@filterspec/core/backend';
import type { ColumnKind, ColumnType } from './column-kind.js';

/** A column serves a type as it is, or by a reading that the `storage` chooses. */
type Way = 'as-is' | Storage;

/** The kinds that serve one type. A list of engines limits a way to those. */
type Ways = { readonly [Kind in ColumnKind]?: Way | readonly [Way, ...DialectName[]] };

const TIME_FROM_TEXT: Ways = { text: 'varchar', enum: 'varchar', binary: ['varchar', 'mysql'] };
const NUMBER_FROM_TEXT: Ways = { ...TIME_FROM_TEXT, json: 'varchar', list: 'varchar' };

/** On PostgreSQL, MariaDB and MySQL, any other pair is refused. */
const WAYS: Readonly<Record<FieldType, Ways>> = {
  string: {
    text: 'as-is',
    binary: 'binary',
    integer: 'integer',
    decimal: 'cast',
    float: 'cast',
    money: 'money',
    boolean: 'as-is',
    bits: ['as-is', 'postgres'],
    date: 'as-is',
    datetime: 'as-is',
    time: 'as-is',
    enum: 'as-is',
    list: 'as-is',
    uuid: 'as-is',
    inet: 'as-is',
    json: 'as-is',
    array: 'as-is',
    other: ['as-is', 'postgres'],
  },
  integer: {
    integer: 'as-is',
    decimal: 'decimal',
    float: 'float',
    bits: ['decimal', 'mysql'],
    ...NUMBER_FROM_TEXT,
  },
  decimal: {
    integer: 'as-is',
    decimal: 'as-is',
    float: 'float',
    money: 'money',
    ...NUMBER_FROM_TEXT,
  },
  float: {
    integer: 'as-is',
    decimal: 'as-is',
    float: 'as-is',
    bits: ['as-is', 'mysql'],
    ...NUMBER_FROM_TEXT,
  },
  boolean: {
    boolean: 'as-is',
    bits: ['as-is', 'mysql'],
    integer: 'as-is',
    decimal: 'as-is',
    float: 'as-is',
    text: 'as-is',
    enum: 'varchar',
    json: 'varchar',
    binary: ['as-is', 'mysql'],
  },
  date: { date: 'as-is', datetime: 'timestamp', ...TIME_FROM_TEXT },
  datetime: { datetime: 'as-is', date: 'date', ...TIME_FROM_TEXT },
  time: { time: 'as-is', text: 'text', enum: 'text' },
  enum: {
    enum: 'as-is',
    text: 'as-is',
    list: 'as-is',
    integer: 'as-is',
    decimal: 'as-is',
    float: 'as-is',
    boolean: 'as-is',
    bits: ['as-is', 'postgres'],
    uuid: 'as-is',
    binary: ['as-is', 'mysql'],
  },
  uuid: { uuid: 'as-is', text: 'as-is', binary: 'as-is', enum: ['as-is', 'mysql'] },
  inet: { inet: 'as-is', text: 'varchar', enum: ['varchar', 'postgres'] },
  array: {
    array: 'as-is',
    list: 'csv',
    json: 'json',
    text: 'json-text',
    enum: ['json-text', 'mysql'],
    binary: ['json-text', 'mysql'],
  },
  json: {
    json: 'as-is',
    text: 'json-text',
    list: 'json-text',
    binary: ['as-is', 'mysql'],
    enum: ['as-is', 'mysql'],
    integer: ['as-is', 'mysql'],
    decimal: ['as-is', 'mysql'],
    float: ['as-is', 'mysql'],
  },
};

/** The types that serve a string in another way than the rest of their kind. */
const STRING_WAYS: readonly (readonly [RegExp, Way])[] = [
  [/^binary\b/i, 'padded-binary'],
  [/^tsvector$/i, 'tsvector'],
];

/** On PostgreSQL, longer strings of bits have no reading as a boolean. */
const ONE_BIT = /^(?:bit|(?:bit|bit varying|varbit)\(1\))$/i;

/** PostgreSQL has no arithmetic for these, so as numbers they are read from their text. */
const PRINTS_AS_NUMBER = /^(?:oid|bit|(?:bit|bit varying|varbit)\(1\))$/i;

/** The kinds that serve an enum whose stored values are all spelt as the column prints them. */
const PRINTED: Readonly<Partial<Record<ColumnKind, RegExp>>> = {
  date: /^\d{4}-\d\d-\d\d$/,
  datetime: /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d/,
  time: /^-?\d{2,3}:\d\d:\d\d/,
  inet: /^[\da-f]*[.:][\da-f.:/]*$/,
};

const BYTE_LENGTH = /binary\((\d+)\)/i;

/** The kinds of a PostgreSQL array's elements that serve each type of item. */
const ITEM_KINDS: Readonly<Partial<Record<FieldType, readonly ColumnKind[]>>> = {
  string: ['text'],
  integer: ['integer'],
  float: ['float', 'decimal', 'integer'],
  boolean: ['boolean'],
  date: ['date'],
  enum: ['enum', 'text', 'integer'],
  uuid: ['uuid', 'text'],
};

/** The kinds of element that serve a type of item once the array is turned into JSON. */
const CAST_ITEM_KINDS: typeof ITEM_KINDS = {
  integer: ['text', 'decimal', 'float'],
  date: ['text'],
};

/** Storages that an application gives for SQLite's sake, and that a server's column overrules. */
const OVERRULED: readonly Storage[] = ['text', 'iso', 'mixed', 'epoch-s', 'epoch-ms', 'json'];

/** A number says nothing of its unit, so it serves a datetime only with one of these storages. */
const UNIX_TIMES: Readonly<Partial<Record<Storage, Storage>>> = {
  'epoch-s': 'unix-s',
  'epoch-ms': 'unix-ms',
  'unix-s': 'unix-s',
  'unix-ms': 'unix-ms',
};

/** The storages under which a guard reads a column, and does not compare it as it is stored. */
const READ_IN_GUARDS: readonly Storage[] = [
  'varchar',
  'unix-s',
  'unix-ms',
  'csv',
  'binary',
  'padded-binary',
];

/** The parts of a field that decide which columns can serve it. */
export type DeclaredType = Pick<FieldDefinition, 'type' | 'storage' | 'items' | 'values'>;

/** The options with which a column serves a field. They replace the field's own. */
export type Fit = Pick<FieldDefinition, 'storage' | 'inferredStorage' | 'length' | 'items'>;

/** How a column serves a field's type, or undefined if it cannot. */
export function fitOf(field: DeclaredType, column: ColumnType): Fit | undefined {
  if (column.dialect === 'sqlite') {
    return fitOnSqlite(field, column);
  }
  // Any element of a PostgreSQL array can be read as the text that it prints.
  if (itemTypeOf(field) === 'string' && (column.items ?? 'text') !== 'text') {
    return { items: { type: 'string', storage: 'cast' } };
  }
  if (field.type === 'uuid' && column.dialect === 'postgres' && column.kind === 'binary') {
    return { storage: isDeclaredUuid(field) ? 'binary' : 'bytea' };
  }
  if (field.type === 'uuid' && column.dialect === 'postgres' && column.kind === 'text') {
    return { storage: field.storage ?? 'text' };
  }
  const way = wayOf(field, column);
  if (way === undefined) {
    return undefined;
  }
  const keepsOwn = field.storage !== undefined && !OVERRULED.includes(field.storage);
  if (way === 'as-is' || keepsOwn) {
    return {};
  }
  const fit = isUnaskedConversion(field, way)
    ? { storage: way, inferredStorage: true }
    : { storage: way };
  // Without a length, MariaDB sorts a string in pieces, which no index serves.
  const [, length] = BYTE_LENGTH.exec(column.name) ?? [];
  const hasLength = field.type === 'string' && length !== undefined;
  return hasLength ? { ...fit, length: Number(length) } : fit;
}

/** Whether guards would see only the reading, although the field does not ask for that. */
function isUnaskedConversion({ type, storage }: DeclaredType, way: Storage): boolean {
  if (way === 'json-text') {
    return type === 'array' && storage !== 'json';
  }
  // PostgreSQL cannot compare such a column with a boolean at all.
  return type !== 'boolean' && READ_IN_GUARDS.includes(way);
}

/** A column of SQLite can hold any value whatever its type, so none is refused. */
function fitOnSqlite({ type, storage }: DeclaredType, { kind }: ColumnType): Fit {
  if (storage !== undefined) {
    return {};
  }
  if (type === 'array') {
    return kind === 'list' ? { storage: 'csv', inferredStorage: true } : { storage: 'json' };
  }
  if (type === 'string' && kind === 'integer') {
    return { storage: 'integer' };
  }
  // Such a column turns '2024' into a number before it compares.
  if (type === 'string' && (isNumber(kind) || kind === 'date' || kind === 'datetime')) {
    return { storage: 'cast' };
  }
  if (type === 'string' && kind === 'binary') {
    return { storage: 'mixed' };
  }
  return {};
}

function isNumber(kind: ColumnKind): boolean {
  return kind === 'integer' || kind === 'decimal' || kind === 'float';
}

function wayOf(field: DeclaredType, { dialect, name, kind, items }: ColumnType): Way | undefined {
  // PostgreSQL prints any bytes, so a string over a hash has a meaning too. Text must be declared.
  if (field.type === 'string' && kind === 'binary' && dialect === 'postgres') {
    return 'cast';
  }
  if (field.type === 'boolean' && ONE_BIT.test(name)) {
    return 'as-is';
  }
  const isNumberType =
    field.type === 'integer' || field.type === 'decimal' || field.type === 'float';
  const isOwnType = field.type === 'integer' && kind === 'integer';
  if (isNumberType && !isOwnType && dialect === 'postgres' && PRINTS_AS_NUMBER.test(name)) {
    return 'varchar';
  }
  // MariaDB's reading of a boolean takes any text.
  if (
    field.type === 'boolean' &&
    dialect === 'mysql' &&
    (kind === 'enum' || kind === 'json' || kind === 'list')
  ) {
    return 'as-is';
  }
  const named = field.type === 'string' && STRING_WAYS.find(([names]) => names.test(name));
  if (named) {
    return named[1];
  }
  if (field.type === 'datetime' && isNumber(kind)) {
    return field.storage && UNIX_TIMES[field.storage];
  }
  if (field.type === 'datetime' && kind === 'text' && field.storage && UNIX_TIMES[field.storage]) {
    return undefined;
  }
  if (field.type === 'array' && kind === 'list' && field.storage === 'json') {
    return 'json-text';
  }
  const itemType = itemTypeOf(field);
  if (itemType !== undefined && items !== undefined && !ITEM_KINDS[itemType]?.includes(items)) {
    return CAST_ITEM_KINDS[itemType]?.includes(items) ? 'cast' : undefined;
  }
  if (field.type === 'enum' && PRINTED[kind] !== undefined) {
    const labels = [...membersOf(field.values ?? []).values()];
    return labels.every((label) => PRINTED[kind]?.test(String(label))) ? 'as-is' : undefined;
  }
  const entry = WAYS[field.type]?.[kind];
  if (entry === undefined || typeof entry === 'string') {
    return entry;
  }
  const [way, ...dialects] = entry;
  return dialects.includes(dialect) ? way : undefined;
}

function itemTypeOf({ items }: DeclaredType): FieldType | undefined {
  return typeof items === 'object' ? items.type : items;
}

/** Says that a column cannot serve a field. `place` names the column, as in `"v" of "t"`. */
export function describeMisfit(place: string, field: DeclaredType, column: ColumnType): string {
  const itemType = itemTypeOf(field);
  const type = itemType === undefined ? field.type : `${field.type} of ${itemType}`;
  const problem = `The column ${place} has the type ${column.name}, which cannot be read as ${type}`;
  if (field.type === 'datetime' && isNumber(column.kind)) {
    return `${problem} without a unit. Give it the "storage" unix-s or unix-ms.`;
  }
  if (field.type === 'datetime' && column.kind === 'text') {
    return `${problem} with the storage ${field.storage}.`;
  }
  return `${problem}.`;
}
