import { paginate } from '@filterspec/knex';
import knex from 'knex';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createDatabase, ENGINES, isAvailable, knexConfig } from '../src/databases/index.js';
import { replyOf, runVectors } from '../src/harness/index.js';
import { CAPABILITIES, createTables, loadDataset, readVectors } from '../src/vectors/index.js';

// What spec/engines.md lets each engine refuse: a capability, or one vector.
const POSTGRES_ONLY = ['network', 'jsonpath', 'fulltext'];
const MAY_REFUSE = {
  sqlite: POSTGRES_ONLY,
  postgres: [],
  mysql: [...POSTGRES_ONLY, 'matches/escaped-line-break', 'matches/open-count'],
};

// Sorted, so that each data set is loaded once.
const vectors = readVectors()
  .filter(({ command }) => command === 'query')
  .sort((a, b) => String(a.dataset).localeCompare(String(b.dataset)));

async function knexImplementation(engine) {
  const database = await createDatabase(engine);
  const db = knex(knexConfig(database));
  return {
    start: async () => ({ name: engine, capabilities: CAPABILITIES }),
    async load(dataset) {
      if (dataset === this.dataset) {
        return;
      }
      for (const table of Object.keys(this.dataset?.tables ?? {})) {
        await db.schema.dropTableIfExists(table);
      }
      Object.assign(this, { dataset, find: loadDataset(dataset) });
      await createTables(db, engine, dataset);
    },
    async query(name, request, now) {
      const { table, resource } = this.find(name);
      this.lastReply = await replyOf(async () => ({
        response: await paginate(db(table), resource, request, { now: new Date(now) }),
      }));
      return this.lastReply;
    },
    async close() {
      await db.destroy();
      await database.drop();
    },
  };
}

for (const engine of ENGINES) {
  describe.skipIf(!isAvailable(engine))(`Knex on ${engine}`, () => {
    let implementation: Awaited<ReturnType<typeof knexImplementation>>;
    beforeAll(async () => {
      implementation = await knexImplementation(engine);
    });
    afterAll(() => implementation?.close());

    test.each(vectors.map((vector) => [vector.id, vector]))('%s', async (id, vector) => {
      implementation.lastReply = undefined;
      const [{ outcome, reason }] = await runVectors(implementation, [vector]);
      const mayRefuse = [id, ...vector.needs].some((name) => MAY_REFUSE[engine].includes(name));
      const refused = implementation.lastReply?.errors?.every(({ code }) => code === 'unsupported');
      expect(mayRefuse && refused ? 'pass' : outcome, reason).toBe('pass');
    });
  });
}
