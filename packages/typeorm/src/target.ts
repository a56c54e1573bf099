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

/** A parameter's name that is not among `parameters`. */
export function unusedName(parameters: ObjectLiteral): string {
  while (`filterspec_${nextParameter}` in parameters) nextParameter++;
  return `filterspec_${nextParameter++}`;
}

/** Adds the values to `parameters`, or without those writes them as encoded literals. */
export function toText(
  builder: AnyBuilder,
  { dialect }: Target,
  statement: Sql,
  parameters?: ObjectLiteral,
  source = '',
): string {
  const { driver } = dataSourceOf(builder);
  const bind =
    parameters &&
    ((value: string): string => {
      const name = unusedName(parameters);
      parameters[name] = value;
      return `:${name}`;
    });
  const text = render(statement, dialect, {
    identifier: (name) => driver.escape(name),
    bind,
    source: () => `(${source})`,
  });
  if (needsSqliteFunctions(dialect, text)) registerSqliteFunctions(sqliteConnectionOf(builder) as SqliteConnection);
  return text;
}
