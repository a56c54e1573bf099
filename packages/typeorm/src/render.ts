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

/** Shared by all builders, so that a filtered subquery's parameters differ from its parent's. */
let nextParameter = 0;

/** A parameter's name that is not among `parameters`. */
export function unusedName(parameters: ObjectLiteral): string {
  while (`filterspec_${nextParameter}` in parameters) {
    nextParameter++;
  }
  const name = `filterspec_${nextParameter}`;
  nextParameter++;
  return name;
}

/** A function that adds a value to `parameters`, and gives its placeholder. */
function binderFor(parameters: ObjectLiteral): (value: string) => string {
  return (value) => {
    const name = unusedName(parameters);
    parameters[name] = value;
    return `:${name}`;
  };
}

/**
 * A statement as text. Its values are added to `parameters`, or without those are written as
 * encoded literals. `source` is the caller's query, if the statement has parts of it.
 */
export function toText(
  builder: AnyBuilder,
  { dialect }: Target,
  statement: Sql,
  parameters?: ObjectLiteral,
  source = '',
): string {
  const { driver } = dataSourceOf(builder);
  const text = render(statement, dialect, {
    identifier: (name) => driver.escape(name),
    bind: parameters && binderFor(parameters),
    source: (range) => source.slice(range?.start, range?.end),
  });
  if (needsSqliteFunctions(dialect, text)) {
    registerSqliteFunctions(sqliteConnectionOf(builder) as SqliteConnection);
  }
  return text;
}
