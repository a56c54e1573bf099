import { regexpMatcher } from '@filterspec/core/backend';
import type { Dialect } from '../dialect.js';
import { sqliteWithFunctions } from './index.js';
import { MATCH_FUNCTION } from './text.js';

/** The part of a better-sqlite3 database that is needed. */
export interface SqliteConnection {
  function(
    name: string,
    options: { deterministic: boolean },
    body: (...args: never[]) => unknown,
  ): unknown;
}

type Matcher = (text: string) => boolean;

const MAX_CACHED_MATCHERS = 512;
const registered = new WeakSet<SqliteConnection>();
const matchers = new Map<string, Matcher>();

/** SQLite calls the function for each row, so a pattern is compiled once and kept. */
function matcherFor(regexpAsJson: string): Matcher {
  let matcher = matchers.get(regexpAsJson);
  if (matcher === undefined) {
    if (matchers.size >= MAX_CACHED_MATCHERS) {
      matchers.clear();
    }
    matcher = regexpMatcher(JSON.parse(regexpAsJson));
    matchers.set(regexpAsJson, matcher);
  }
  return matcher;
}

function matches(regexpAsJson: string, text: unknown): number | null {
  if (text === null) {
    return null;
  }
  const matcher = matcherFor(regexpAsJson);
  return matcher(String(text)) ? 1 : 0;
}

/** Gives a connection the function that `matches` needs. Calling it again does nothing. */
export function registerSqliteFunctions(connection: SqliteConnection): void {
  if (!registered.has(connection)) {
    connection.function(MATCH_FUNCTION, { deterministic: true }, matches);
    registered.add(connection);
  }
}

/**
 * Whether a statement calls that function. An application's connections are left alone till then.
 */
export function needsSqliteFunctions(dialect: Dialect, statement: string): boolean {
  return dialect === sqliteWithFunctions && statement.includes(MATCH_FUNCTION);
}
