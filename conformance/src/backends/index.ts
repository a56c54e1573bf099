import * as typeorm from 'typeorm';
import { createDatabase, type Database, ENGINES, isAvailable } from '../databases/index.js';
import type { Backend } from '../property/backend.js';
import { knexBackend } from './knex.js';
import { sequelizeBackend } from './sequelize.js';
import { typeormBackend } from './typeorm.js';

const ORMS: Readonly<Record<string, (database: Database) => Promise<Backend>>> = {
  knex: knexBackend,
  sequelize: sequelizeBackend,
  typeorm: (database) => typeormBackend(typeorm, '', database),
};

/**
 * Each ORM on each engine that is available, in a throwaway database of its own. `isWanted` is
 * given names such as `knex/sqlite`, and by default takes all.
 */
export async function openBackends(
  isWanted: (name: string) => boolean = () => true,
): Promise<Backend[]> {
  const backends: Backend[] = [];
  for (const engine of ENGINES.filter(isAvailable)) {
    for (const [orm, open] of Object.entries(ORMS)) {
      if (isWanted(`${orm}/${engine}`)) {
        const database = await createDatabase(engine);
        backends.push(await open(database));
      }
    }
  }
  return backends;
}
