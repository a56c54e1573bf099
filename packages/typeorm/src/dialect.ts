import { type Dialect, mysql, postgres, sqlite, sqliteWithFunctions } from '@filterspec/sql';
import type { DataSource } from 'typeorm';

const DIALECTS: Readonly<Record<string, Dialect>> = {
  'better-sqlite3': sqliteWithFunctions,
  sqlite,
  postgres,
  mysql,
  mariadb: mysql,
};

/** The dialect of a data source's driver. Throws a `TypeError` for a driver that has none. */
export function dialectOf({ options: { type } }: DataSource): Dialect {
  const dialect = DIALECTS[type];
  if (dialect === undefined) {
    throw new TypeError(`filterspec does not support the TypeORM driver "${type}".`);
  }
  return dialect;
}
