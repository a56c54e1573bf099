import type { FieldDefinition } from '@filterspec/core';
import { quote } from '@filterspec/core/backend';
import type { TableConfig } from '../config/config.js';
import { Failure } from '../failure.js';
import type { Column, Table } from './catalog.js';
import { checkNames } from './names.js';

export interface Fields {
  /** Hidden ones too. */
  readonly fields: ReadonlyMap<string, FieldDefinition>;
  /** Undefined when nothing tells the rows apart. */
  readonly key: readonly string[] | undefined;
  /** Those that would be exposed if they had a type. */
  readonly untyped: readonly Column[];
}

/** The first cannot be a key of a response, and Knex takes the second for every column. */
export const RESERVED_NAMES = ['__proto__', '*'];

export function deriveFields(table: Table, config: TableConfig): Fields {
  const declared = fieldsOf(table, config);
  if (declared.key !== undefined || table.rowId === undefined) {
    return declared;
  }
  return fieldsOf(
    { ...table, columns: [table.rowId, ...table.columns], uniques: [[table.rowId.name]] },
    config,
  );
}

function fieldsOf(table: Table, config: TableConfig): Fields {
  const overrides = new Map(Object.entries(config.columns ?? {}));
  const givenKey = config.key === undefined ? undefined : [config.key].flat();
  const named = [...(config.fields ?? []), ...overrides.keys(), ...(givenKey ?? [])];
  const columnNames = table.columns.map(({ name }) => name);
  checkNames('column', named, columnNames, table.name);

  const fields = new Map<string, FieldDefinition>();
  const untyped: Column[] = [];
  for (const column of table.columns) {
    const { name, nullable } = column;
    const override = overrides.get(name) ?? {};
    const hidden = override.hidden || config.fields?.includes(name) === false;
    const { type = column.field?.type } = override;
    if (type !== undefined && !RESERVED_NAMES.includes(name)) {
      fields.set(name, { ...hintsFor(type, column), nullable, ...override, type, hidden });
    } else if (!hidden) {
      untyped.push(column);
    }
  }
  const needed = untyped.find(({ name }) => named.includes(name))?.name;
  if (needed !== undefined) {
    throw new Failure(`The column ${quote(needed)} of ${quote(table.name)} needs a "type".`);
  }

  const canIdentify = (name: string): boolean => {
    const field = fields.get(name);
    return (
      field !== undefined && !field.nullable && field.type !== 'json' && field.type !== 'array'
    );
  };
  return {
    fields,
    untyped,
    key: givenKey ?? table.uniques.find((unique) => unique.every(canIdentify)),
  };
}

/** The hints of a column's own type do not suit another that the config gives it. */
function hintsFor(type: FieldDefinition['type'], { field }: Column): Partial<FieldDefinition> {
  if (type === field?.type) {
    return field;
  }
  if (type === 'datetime') {
    return { zone: 'UTC' };
  }
  return type === 'array' && field?.type === 'json' ? { storage: 'json' } : {};
}
