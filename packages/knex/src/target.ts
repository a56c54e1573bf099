import type { Resource } from '@filterspec/core';
import { resolveStorageZone } from '@filterspec/core/backend';
import {
  type Dialect,
  mysql,
  mysqlDriverZone,
  postgres,
  postgresDriverZone,
  type SourceOptions,
  sqlite,
  sqliteWithFunctions,
  type Target,
  withRelatedSchema,
} from '@filterspec/sql';
import type { Knex } from 'knex';
import { driverOf, driverSettingsOf } from './internals.js';

/** The dialect of the builder's client. Throws a `TypeError` for an engine that has none. */
export function dialectOf({ client }: Knex.QueryBuilder): Dialect {
  switch (client.dialect) {
    case 'sqlite3':
      return client.driverName === 'better-sqlite3' ? sqliteWithFunctions : sqlite;
    case 'postgresql':
      return postgres;
    case 'mysql':
    case 'mariadb':
      return mysql;
    default:
      throw new TypeError(`filterspec does not support the Knex dialect "${client.dialect}".`);
  }
}

/** Whether the driver's zone is unknown until the client has called its `connection` function. */
export function awaitsSettings(builder: Knex.QueryBuilder): boolean {
  return dialectOf(builder) === mysql && driverSettingsOf(builder) === undefined;
}

/** What the SQL layer must know about the builder's connection, for a request on `resource`. */
export function targetOf(
  builder: Knex.QueryBuilder,
  resource: Resource,
  { relatedSchema }: SourceOptions,
): Target {
  const dialect = dialectOf(builder);
  const locate = withRelatedSchema(undefined, relatedSchema, resource, dialect.name);
  return { dialect, zone: zoneOf(builder, dialect), locate };
}

function zoneOf(builder: Knex.QueryBuilder, { name }: Dialect): string {
  if (name === 'sqlite') {
    return 'UTC';
  }
  if (name === 'postgres') {
    return postgresDriverZone(driverOf(builder));
  }
  // The mariadb driver writes a `Date` in the process's zone, whatever its `timezone` option says.
  if (builder.client.driverName === 'mariadb') {
    return resolveStorageZone('local');
  }
  return mysqlDriverZone(driverSettingsOf(builder) ?? {});
}
