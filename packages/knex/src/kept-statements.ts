// For a small page, SQLite takes longer to compile a statement than to run it, and better-sqlite3
// takes longer to make a row an object. Knex does both for every statement. A kept statement reads
// the rows anew each time, and SQLite compiles it again by itself after a migration.

/** The part of a better-sqlite3 statement that is needed. */
interface Prepared {
  /** Has the statement give its rows as arrays. */
  raw(): Prepared;
}

/** The part of a better-sqlite3 database that is needed. */
export interface Preparing {
  prepare(text: string): Prepared;
}

const MAX_STATEMENTS = 64;

/** A longer statement is made of a request's values, so it seldom comes again. */
const MAX_LENGTH = 10_000;

const standIns = new WeakMap<Preparing, Preparing>();

/** A stand-in for the connection, whose statements give arrays and are kept for their next use. */
export function keepingStatements(connection: Preparing): Preparing {
  let standIn = standIns.get(connection);
  if (standIn === undefined) {
    standIn = Object.create(connection, {
      prepare: { value: preparerFor(connection) },
    }) as Preparing;
    standIns.set(connection, standIn);
  }
  return standIn;
}

function preparerFor(connection: Preparing): Preparing['prepare'] {
  // A map is in the order of insertion, so its first statement is the one longest unused.
  const kept = new Map<string, Prepared>();
  return (text) => {
    const statement = kept.get(text) ?? connection.prepare(text).raw();
    kept.delete(text);
    if (text.length <= MAX_LENGTH) {
      kept.set(text, statement);
    }
    if (kept.size > MAX_STATEMENTS) {
      const [oldest] = kept.keys();
      kept.delete(oldest as string);
    }
    return statement;
  };
}
