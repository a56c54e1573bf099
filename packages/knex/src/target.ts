import { resolveStorageZone } from '@filterspec/core/backend';
import { mysql, postgres, sqlite, sqliteWithFunctions, type Target } from '@filterspec/sql';
import type { Knex } from 'knex';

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
