// Which indexes a table has. This only chooses among statements that give the same rows, so a later
// migration can make a request slower, but never wrong.
import type { TableDefinition } from '@filterspec/core/backend';
import { isSameColumn, pathOf, storedName } from '../check/names.js';
import { textReader } from '../check/probe.js';
import { catalogOf } from '../dialects/catalogs.js';
import type { IndexPart, StoredIndex } from '../dialects/jobs/catalog.js';
import type { Sql } from '../sql.js';
import type { Session } from './session.js';

/** With a schema for each tenant, there is no end to the tables. */
const MAX_KNOWN_TABLES = 5000;

/** After this many milliseconds, a new index or a dropped one is noticed. */
const MAX_AGE = 600_000;

interface Known {
  readonly indexes: readonly StoredIndex[];
  readonly readAt: number;
}

const known = new WeakMap<object, Map<string, Known>>();
const catalogReads = new WeakSet<Sql>();

/** Whether a statement is one of those that `knownIndexes` runs now and then. */
export function isCatalogRead(statement: Sql): boolean {
  return catalogReads.has(statement);
}

/** Has the indexes of the session's database read again when they are next needed. */
export function forgetIndexes({ database }: Session): void {
  if (database !== undefined) {
    known.delete(database);
  }
}

async function readIndexes(session: Session, table: TableDefinition): Promise<Known> {
  const run: Session['run'] = (statement) => {
    catalogReads.add(statement);
    return session.run(statement);
  };
  const read = textReader({ ...session, run });
  const found = await catalogOf(session.dialect.name).table(read, pathOf(session, table));
  return { indexes: found?.indexes ?? [], readAt: Date.now() };
}

/** The indexes of a table, which are kept for each database. A view has none. */
export async function knownIndexes(
  session: Session,
  table: TableDefinition,
): Promise<readonly StoredIndex[]> {
  const { database } = session;
  if (database === undefined) {
    return [];
  }
  const byTable = known.get(database) ?? new Map<string, Known>();
  known.set(database, byTable);
  const name = JSON.stringify([table.schema, table.table]);
  let entry = byTable.get(name);
  if (entry === undefined || Date.now() - entry.readAt > MAX_AGE) {
    entry = await readIndexes(session, table);
    if (byTable.size >= MAX_KNOWN_TABLES) {
      byTable.clear();
    }
    byTable.set(name, entry);
  }
  return entry.indexes;
}

/**
 * The parts by which indexes can search a column. Each starts its index, or follows only columns in
 * `pinned`, of which the statement asks for one value.
 */
export function searchableParts(
  session: Session,
  indexes: readonly StoredIndex[],
  column: string,
  pinned: readonly string[] = [],
): IndexPart[] {
  const wanted = storedName(session, column);
  const skipped = pinned.map((name) => storedName(session, name));
  const isOn = (part: IndexPart, name: string): boolean => isSameColumn(session, name, part.column);
  return indexes.flatMap(({ parts }) => {
    const first = parts.find(
      (part) => isOn(part, wanted) || !skipped.some((name) => isOn(part, name)),
    );
    return first !== undefined && isOn(first, wanted) ? [first] : [];
  });
}
