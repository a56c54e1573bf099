import { regexpMatcher } from '@filterspec/core/backend';
import type { Dialect } from './dialect.js';
import { MATCH_FUNCTION, sqliteWithFunctions } from './sqlite.js';

/** The part of a better-sqlite3 database that is needed. */
export interface SqliteConnection {
  function(
    name: string,
    options: { deterministic: boolean },
    body: (...args: never[]) => unknown,
  ): unknown;
}

const MAX_CACHED = 512;
const registered = new WeakSet<SqliteConnection>();
const matchers = new Map<string, (text: string) => boolean>();

export function registerSqliteFunctions(connection: SqliteConnection): void {
  if (registered.has(connection)) {
    return;
  }
  connection.function(MATCH_FUNCTION, { deterministic: true }, (regexp: string, text: unknown) => {
    if (text === null) {
      return null;
    }
    let matches = matchers.get(regexp);
    if (matches === undefined) {
      if (matchers.size >= MAX_CACHED) {
        matchers.clear();
      }
      matches = regexpMatcher(JSON.parse(regexp));
      matchers.set(regexp, matches);
    }
    return Number(matches(String(text)));
  });
  registered.add(connection);
}

/** An application's connections are left alone until a statement needs a function. */
export function needsSqliteFunctions(dialect: Dialect, statement: string): boolean {
  return dialect === sqliteWithFunctions && statement.includes(MATCH_FUNCTION);
}
