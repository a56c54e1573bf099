import { resolveStorageZone } from '@filterspec/core/backend';
import { mysql, postgres, sqlite, sqliteWithFunctions, type Target } from '@filterspec/sql';
import type { DataSource } from 'typeorm';

export function targetOf({ options }: DataSource): Target {
  const type: string = options.type;
  switch (type) {
    case 'better-sqlite3':
      return { dialect: sqliteWithFunctions, zone: 'UTC' };
    case 'sqlite':
      return { dialect: sqlite, zone: 'UTC' };
    case 'postgres':
      return { dialect: postgres, zone: resolveStorageZone('local') };
    case 'mysql':
    case 'mariadb': {
      const { timezone, extra } = options as { timezone?: string; extra?: { timezone?: string } };
      return { dialect: mysql, zone: resolveStorageZone(extra?.timezone ?? timezone ?? 'local') };
    }
    default:
      throw new TypeError(`filterspec does not support the TypeORM driver "${type}".`);
  }
}
