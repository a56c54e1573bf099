import {
  needsSqliteFunctions,
  registerSqliteFunctions,
  render,
  type Sql,
  type SqliteConnection,
  type Target,
} from '@filterspec/sql';
import type { ObjectLiteral } from 'typeorm';
import { type AnyBuilder, dataSourceOf, sqliteConnectionOf } from './internals.js';

/** Numbers run on across builders, so that one filtered builder can become a subquery of another. */
let nextParameter = 0;

/** A parameter's name that is not among `parameters`. */
export function unusedName(parameters: ObjectLiteral): string {
  while (`filterspec_${nextParameter}` in parameters) {
    nextParameter++;
  }
  return `filterspec_${nextParameter++}`;
}

/** Adds the values to `parameters`, or without those writes them as encoded literals. `source` is the caller's query. */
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
    source: (range) => source.slice(range?.start, range?.end),
  });
  if (needsSqliteFunctions(dialect, text)) {
    registerSqliteFunctions(sqliteConnectionOf(builder) as SqliteConnection);
  }
  return text;
}
