import type { TableDefinition } from '@filterspec/core/backend';
import { allOf, identifier, isAmong, render, sql, tableName, value } from '@filterspec/sql';
import type { EntityMetadata } from 'typeorm';
import { dialectOf } from './dialect.js';
import { dataSourceOf } from './internals.js';

/** `tablePath` has the schema or the database wherever the driver would write one. */
export function tableOf({ tableName, tablePath }: EntityMetadata): TableDefinition {
  const schema = tablePath.endsWith(`.${tableName}`)
    ? tablePath.slice(0, -tableName.length - 1)
    : undefined;
  return { table: tableName, schema };
}

function isSubclass(entity: EntityMetadata): boolean {
  return entity.discriminatorColumn !== undefined && entity.parentEntityMetadata !== undefined;
}

/** Whether TypeORM leaves some of the table's rows out: soft-deleted ones, or those of other subclasses. */
export function hidesRows(entity: EntityMetadata): boolean {
  return entity.deleteDateColumn !== undefined || isSubclass(entity);
}

/** A query for the rows that TypeORM would find, or undefined if that is all of them. */
export function visibleRows(entity: EntityMetadata): string | undefined {
  if (!hidesRows(entity)) {
    return undefined;
  }
  const { deleteDateColumn, discriminatorColumn } = entity;
  const kinds = [entity, ...entity.childEntityMetadatas].map(({ discriminatorValue }) =>
    value(String(discriminatorValue)),
  );
  const conditions = [
    ...(deleteDateColumn ? [sql`${identifier(deleteDateColumn.databaseName)} IS NULL`] : []),
    ...(discriminatorColumn && isSubclass(entity)
      ? [isAmong(identifier(discriminatorColumn.databaseName), kinds)]
      : []),
  ];
  const dataSource = dataSourceOf(entity);
  const query = sql`SELECT * FROM ${tableName(tableOf(entity))} WHERE ${allOf(conditions)}`;
  return render(query, dialectOf(dataSource), {
    identifier: (name) => dataSource.driver.escape(name),
  });
}
