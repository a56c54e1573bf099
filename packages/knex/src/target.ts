import { resolveStorageZone } from '@filterspec/core/backend';
import {
  mysql,
  needsSqliteFunctions,
  postgres,
  type Renderer,
  render,
  type Sql,
  sqlite,
  sqliteWithFunctions,
  type Target,
} from '@filterspec/sql';
import type { Knex } from 'knex';
import { prepareClient } from './sqlite-functions.js';

export function targetOf({ client }: Knex.QueryBuilder): Target {
  switch (client.dialect) {
    case 'sqlite3':
      return { dialect: client.driverName === 'better-sqlite3' ? sqliteWithFunctions : sqlite, zone: 'UTC' };
    case 'postgresql':
      return { dialect: postgres, zone: resolveStorageZone('local') };
    case 'mysql':
    case 'mariadb':
      return {
        dialect: mysql,
        zone: resolveStorageZone((client.connectionSettings as { timezone?: string })?.timezone ?? 'local'),
      };
    default:
      throw new TypeError(`filterspec does not support the Knex dialect "${client.dialect}".`);
  }
}

/** Identifiers go through the client, so that a `wrapIdentifier` setting applies to them too. */
export function toRaw(
  builder: Knex.QueryBuilder,
  { dialect }: Target,
  statement: Sql,
  source?: Knex.QueryBuilder,
): Knex.Raw {
  const { client } = builder;
  const bindings: Knex.RawBinding[] = [];
  const bind = (binding: Knex.RawBinding): string => {
    bindings.push(binding);
    return '?';
  };
  // To Knex every question mark is a placeholder. Only its PostgreSQL client knows an escape.
  const questionMark = (): string => bind(client.raw(dialect.name === 'postgres' ? '\\?' : '?'));
  const renderer: Renderer = {
    identifier: (name) => client.wrapIdentifier(name, builder.queryContext()),
    bind,
    text: (text) => (text.includes('?') ? text.replaceAll('?', questionMark) : text),
    source: () => bind(source as Knex.QueryBuilder),
  };
  const text = render(statement, dialect, renderer);
  if (needsSqliteFunctions(dialect, text)) prepareClient(client);
  return client.raw(text, bindings);
}
