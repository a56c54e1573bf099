import { createDatabase, type Database, type EngineName } from '../../dist/esm/databases/index.js';

/** What the sections of one run share. */
export interface Run {
  readonly engines: readonly EngineName[];
  /** How long each comparison lasts, at the least. */
  readonly seconds: number;
  /** The number of tickets in the help desk. */
  readonly rows: number;
  readonly databases: FilledDatabases;
}

/** Fills each database when a section first asks for it, and keeps it for the later ones. */
export class FilledDatabases {
  readonly #byName = new Map<string, Database>();

  /** `contents` names what `fill` puts in. */
  async get(
    engine: EngineName,
    contents: string,
    fill: (database: Database) => Promise<void>,
  ): Promise<Database> {
    const name = `${engine} with ${contents}`;
    let database = this.#byName.get(name);
    if (database === undefined) {
      console.warn(`Filling ${name}.`);
      database = await createDatabase(engine);
      this.#byName.set(name, database);
      await fill(database);
    }
    return database;
  }

  async dropAll(): Promise<void> {
    for (const database of this.#byName.values()) {
      await database.drop();
    }
  }
}
