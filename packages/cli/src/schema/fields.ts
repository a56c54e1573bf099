import type { FieldDefinition } from '@filterspec/core';
import { membersOf, quote } from '@filterspec/core/backend';
import { collationOptions, describeMisfit, type Fit, fitOf, labelOptions } from '@filterspec/sql';
import type { TableConfig } from '../config/config.js';
import { Failure } from '../failure.js';
import type { Column, Table } from './catalog.js';
import { checkNames } from './names.js';
import { timeHints } from './time-columns.js';

/** What the columns of one table give. */
export interface Fields {
  /** By name, with the hidden ones. */
  readonly fields: ReadonlyMap<string, FieldDefinition>;
  /** Undefined when nothing tells the rows apart. */
  readonly key: readonly string[] | undefined;
  /** The columns that are left out for their type or name, and not by the user's choice. */
  readonly untyped: readonly Column[];
}

/** `__proto__` cannot be a key of a row object, and Knex reads `*` as "every column". */
export const RESERVED_NAMES = ['__proto__', '*'];

/**
 * A table's fields and key. A SQLite table without a key gets `rowid`. Throws a `Failure` if
 * `config` names a column that does not exist, has no type, or cannot serve the one it is given.
 */
export function deriveFields(table: Table, config: TableConfig): Fields {
  const declared = fieldsOf(table, config);
  const { rowId } = table;
  if (declared.key !== undefined || rowId === undefined) {
    return declared;
  }
  const withRowId = { ...table, columns: [rowId, ...table.columns], uniques: [[rowId.name]] };
  return fieldsOf(withRowId, config);
}

function fieldsOf(table: Table, config: TableConfig): Fields {
  const overrides = new Map(Object.entries(config.columns ?? {}));
  const givenKey = typeof config.key === 'string' ? [config.key] : config.key;
  const namedInConfig = [...(config.fields ?? []), ...overrides.keys(), ...(givenKey ?? [])];
  const columnNames = table.columns.map(({ name }) => name);
  checkNames('column', namedInConfig, columnNames, table.name);

  const fields = new Map<string, FieldDefinition>();
  const untyped: Column[] = [];
  for (const column of table.columns) {
    const { name, nullable } = column;
    const override = overrides.get(name) ?? {};
    const isUnlisted = config.fields !== undefined && !config.fields.includes(name);
    const hidden = override.hidden || isUnlisted;
    const isLeftOut = column.isOptional && !namedInConfig.includes(name);
    const type = isLeftOut ? undefined : (override.type ?? column.field?.type);
    if (type !== undefined && !RESERVED_NAMES.includes(name)) {
      const hints = timeHints(column.field, override) ?? hintsFor(type, column, override);
      const field = { ...hints, nullable, ...override, type, hidden };
      const fitted = { ...field, ...fitFor(table, column, field), ...valuesFor(column, field) };
      const labels = labelOptions(fitted, column.field, column.type);
      fields.set(name, { ...fitted, ...labels, ...collationFor(column, fitted, config) });
    } else if (!hidden) {
      untyped.push(column);
    }
  }
  const needed = untyped.find(({ name }) => namedInConfig.includes(name));
  if (needed !== undefined) {
    throw new Failure(`The column ${quote(needed.name)} of ${quote(table.name)} needs a "type".`);
  }

  const firstUsableUnique = table.uniques.find((unique) =>
    unique.every((name) => canBeInKey(fields.get(name))),
  );
  return { fields, untyped, key: givenKey ?? firstUsableUnique };
}

/** How a column serves the type that the config gives it. Throws a `Failure` if it cannot. */
function fitFor(table: Table, column: Column, field: FieldDefinition): Fit {
  if (field.type === column.field?.type && field.items === column.field.items) {
    return {};
  }
  const fit = fitOf(field, column.type);
  if (fit === undefined) {
    const place = `${quote(column.name)} of ${quote(table.name)}`;
    throw new Failure(describeMisfit(place, field, column.type));
  }
  return fit;
}

/** A server's column of text holds labels. MariaDB would take 2 for an ENUM's second member. */
function valuesFor(column: Column, field: FieldDefinition): Partial<FieldDefinition> {
  const { type } = column;
  const { values, order, nullable } = field;
  const holdsLabels = type.dialect !== 'sqlite' && (type.kind === 'text' || type.kind === 'enum');
  if (values === undefined || !holdsLabels) {
    return {};
  }
  const members = [...membersOf(values)];
  if (members.every(([, stored]) => typeof stored === 'string')) {
    return {};
  }
  const labels = members.map(([name, stored]) => [name, labelOf(column, name, stored)] as const);
  if (type.dialect === 'postgres' || field.type !== 'enum') {
    return { values: labels };
  }
  // MariaDB takes the text `007` for 7, so a guard with `ne` hides it. As a label it reads as null.
  return { values: labels, formerly: { type: 'enum', values, order, nullable } };
}

/** The label that a stored value stands for. On MariaDB, it can be the place of the member's name. */
function labelOf({ type, field }: Column, name: string, stored: string | number): string {
  const labels = type.dialect === 'mysql' ? [...membersOf(field?.values ?? []).keys()] : [];
  const isPlace = typeof stored === 'number' && labels[stored - 1] === name;
  return isPlace ? name : String(stored);
}

/** A column whose own collation goes by code point keeps it, and so its index, under either name. */
function collationFor(
  column: Column,
  field: FieldDefinition,
  { collation }: TableConfig,
): Partial<FieldDefinition> {
  const isByCodePoint = field.type === 'string' && column.field?.collation === 'database';
  if (isByCodePoint && field.collation === 'code-point') {
    return { collation: 'database' };
  }
  return collationOptions(field, column.type, collation);
}

function canBeInKey(field: FieldDefinition | undefined): boolean {
  return field !== undefined && !field.nullable && field.type !== 'json' && field.type !== 'array';
}

/**
 * The options that a column has when it is read as `type`. Those of its own type are dropped if the
 * config gives it another: the `length` of a `varchar` does not suit a `datetime`.
 */
function hintsFor(
  type: FieldDefinition['type'],
  { field, type: columnType }: Column,
  { items }: Partial<FieldDefinition>,
): Partial<FieldDefinition> {
  if (type === field?.type) {
    return field;
  }
  if (type === 'datetime') {
    return { zone: 'UTC' };
  }
  if (type === 'array' && columnType.kind === 'list') {
    return items === undefined ? { items: 'string', storage: 'csv' } : {};
  }
  return {};
}
