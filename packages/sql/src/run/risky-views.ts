// Finds the views on which the engine would lose a condition: see caller/fenced-union.ts.
import type { Resource } from '@filterspec/core';
import { hasRiskyUnion } from '../caller/fenced-union.js';
import { isWord, scan } from '../caller/tokens.js';
import { syntaxOf } from '../dialects/statements.js';
import { extended } from '../extended.js';
import { cellsOf } from './result-rows.js';
import type { Session } from './session.js';

/** For each database, what was found when each table was first served. */
const known = new WeakMap<object, Map<string, readonly string[]>>();

/** The session with `riskyViews` set. The catalogue is read once for each table of a database. */
export async function withRiskyViews(session: Session, resource: Resource): Promise<Session> {
  const { database, dialect, riskyViews } = session;
  if (!syntaxOf(dialect.name).riskyUnions || database === undefined || riskyViews !== undefined) {
    return session;
  }
  const byTable = known.get(database) ?? new Map<string, readonly string[]>();
  known.set(database, byTable);
  const table = `${resource.schema}.${resource.table}`;
  const views = byTable.get(table) ?? (await readRiskyViews(session, resource.schema));
  byTable.set(table, views);
  return extended(session, { riskyViews: views });
}

/** The names of the views that have such a union, or read a view that has one. */
export async function readRiskyViews(
  session: Session,
  schema: string | undefined,
): Promise<string[]> {
  const { name: engine } = session.dialect;
  const listing = syntaxOf(engine).riskyUnions?.views(schema);
  if (listing === undefined) {
    return [];
  }
  const views = cellsOf(await session.run(listing), 2).map(([name, text]) => ({
    name: String(name),
    tokens: scan(String(text), engine).tokens,
  }));
  // The engine merges no view that ends in a limit into a query that has a condition.
  const merged = views.filter(({ tokens }) => !tokens.some((token) => isWord(token, 'limit')));
  let risky: string[] = [];
  while (true) {
    const found = merged.filter(({ tokens }) => hasRiskyUnion(tokens, risky));
    if (found.length === risky.length) {
      return risky;
    }
    risky = found.map(({ name }) => name);
  }
}
