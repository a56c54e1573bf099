import type { TableDefinition } from '@filterspec/core/backend';
import {
  allOf,
  identifier,
  isAmong,
  render,
  type Sql,
  sql,
  tableName,
  value,
} from '@filterspec/sql';
import type { EntityMetadata } from 'typeorm';
import { dialectOf } from './dialect.js';
import { dataSourceOf } from './internals.js';

/** The entity's table. `tablePath` has the schema or the database if the driver writes one. */
export function tableOf({ tableName, tablePath }: EntityMetadata): TableDefinition {
  const suffix = `.${tableName}`;
  const schema = tablePath.endsWith(suffix) ? tablePath.slice(0, -suffix.length) : undefined;
  return { table: tableName, schema };
}

function isSubclass(entity: EntityMetadata): boolean {
  return entity.discriminatorColumn !== undefined && entity.parentEntityMetadata !== undefined;
}

/** Whether TypeORM leaves out rows of the table: soft-deleted ones, or other subclasses'. */
export function hidesRows(entity: EntityMetadata): boolean {
  return entity.deleteDateColumn !== undefined || isSubclass(entity);
}

/** A query for the rows that TypeORM would find, or undefined if that is all of them. */
export function visibleRows(entity: EntityMetadata): string | undefined {
  if (!hidesRows(entity)) {
    return undefined;
  }
  const { deleteDateColumn, discriminatorColumn } = entity;
  const conditions: Sql[] = [];
  if (deleteDateColumn) {
    conditions.push(sql`${identifier(deleteDateColumn.databaseName)} IS NULL`);
  }
  if (discriminatorColumn && isSubclass(entity)) {
    const classes = [entity, ...entity.childEntityMetadatas];
    const kinds = classes.map(({ discriminatorValue }) => value(String(discriminatorValue)));
    conditions.push(isAmong(identifier(discriminatorColumn.databaseName), kinds));
  }
  const dataSource = dataSourceOf(entity);
  const query = sql`SELECT * FROM ${tableName(tableOf(entity))} WHERE ${allOf(conditions)}`;
  return render(query, dialectOf(dataSource), {
    identifier: (name) => dataSource.driver.escape(name),
  });
}
