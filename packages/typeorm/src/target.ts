import { resolveStorageZone } from '@filterspec/core/backend';
import {
  mysql,
  needsSqliteFunctions,
  postgres,
  registerSqliteFunctions,
  render,
  type Sql,
  type SqliteConnection,
  sqlite,
  sqliteWithFunctions,
  type Target,
} from '@filterspec/sql';
import type { DataSource, ObjectLiteral } from 'typeorm';
import { type AnyBuilder, dataSourceOf, sqliteConnectionOf } from './internals.js';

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

/** Numbers run on across builders, so that one filtered builder can become a subquery of another. */
let nextParameter = 0;

/** Adds the values to `parameters`, each under a name that it does not have yet. */
export function toText(
  builder: AnyBuilder,
  { dialect }: Target,
  statement: Sql,
  parameters: ObjectLiteral,
  source = '',
): string {
  const { driver } = dataSourceOf(builder);
  const bind = (value: string): string => {
    while (`filterspec_${nextParameter}` in parameters) nextParameter++;
    parameters[`filterspec_${nextParameter}`] = value;
    return `:filterspec_${nextParameter++}`;
  };
  const text = render(statement, dialect, {
    identifier: (name) => driver.escape(name),
    bind,
    source: () => `(${source})`,
  });
  if (needsSqliteFunctions(dialect, text)) registerSqliteFunctions(sqliteConnectionOf(builder) as SqliteConnection);
  return text;
}
