import type { TableDefinition } from '@filterspec/core/backend';
import { type AnyModel, connectionOf } from './internals.js';

/** A table as a model declares it. */
export interface DeclaredTable {
  readonly table: string;
  readonly schema: string | undefined;
  readonly delimiter: string;
}

/** The model's table, before its dialect has had a say about the schema. */
export function declaredTableOf(model: AnyModel): DeclaredTable {
  const name = model.getTableName();
  if (typeof name === 'string') {
    return { table: name, schema: undefined, delimiter: '.' };
  }
  return { table: name.tableName, schema: name.schema, delimiter: name.delimiter || '.' };
}

/** Whether a schema is one in the database. Elsewhere Sequelize makes it a prefix of the table's name. */
export function hasSchemas(model: AnyModel): boolean {
  return ['postgres', 'mariadb'].includes(connectionOf(model).getDialect());
}

/** The model's table as the database knows it. */
export function tableOf(model: AnyModel): TableDefinition {
  const { table, schema, delimiter } = declaredTableOf(model);
  if (schema === undefined) {
    return { table };
  }
  return hasSchemas(model) ? { table, schema } : { table: schema + delimiter + table };
}

/** The columns of the model's primary key. */
export function primaryKeyColumns(model: AnyModel): string[] {
  return model.primaryKeyAttributes.map((name) => model.getAttributes()[name]?.field ?? name);
}
