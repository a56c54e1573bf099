import * as current from 'typeorm';
import * as previous from 'typeorm-0.3';
import { afterAll, beforeAll, describe } from 'vitest';
import type { Database, EngineName } from '../../../src/databases/index.js';
import { eachEngine, type Seed } from '../../support/databases.js';

export interface TypeOrm {
  readonly name: string;
  readonly module: typeof current;
  /** The tables are left as they are, unless `options` has `synchronize`. */
  connect(database: Database, options: object): Promise<current.DataSource>;
}

function version(name: string, module: unknown, sqliteDriver: string): TypeOrm {
  const { DataSource } = module as typeof current;
  return {
    name,
    module: module as typeof current,
    connect({ engine, url }, options) {
      const place =
        engine === 'sqlite' ? { type: sqliteDriver, database: url } : { type: engine, url };
      return new DataSource({ ...place, ...options } as current.DataSourceOptions).initialize();
    },
  };
}

/** Each supported major version, with each of its drivers. */
export function typeOrmsFor(engine: EngineName): TypeOrm[] {
  return [
    version('typeorm', current, 'better-sqlite3'),
    version('typeorm 0.3', previous, 'better-sqlite3'),
    ...(engine === 'sqlite' ? [version('typeorm 0.3 with sqlite3', previous, 'sqlite')] : []),
  ];
}

export interface Connected {
  readonly dataSource: current.DataSource;
}

/** Declares tests for each version on each engine. `dataSource` is set before they run. */
export function eachTypeOrm(
  seed: Seed,
  optionsFor: (module: typeof current, engine: EngineName) => object,
  declare: (connected: Connected, engine: EngineName, module: typeof current) => void,
) {
  eachEngine(seed, (store) => {
    for (const { name, module, connect } of typeOrmsFor(store.engine)) {
      describe(name, () => {
        const connected = {} as Connected;
        beforeAll(async () => {
          // Decorators of every version write to this one object, whose class is that of the first
          // to need it.
          Object.assign(globalThis, { typeormMetadataArgsStorage: undefined });
          Object.assign(connected, {
            dataSource: await connect(store.database, optionsFor(module, store.engine)),
          });
        });
        afterAll(() => connected.dataSource.destroy());
        declare(connected, store.engine, module);
      });
    }
  });
}
