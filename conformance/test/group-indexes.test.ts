import { defineResource } from '@filterspec/core';
import { explain } from '@filterspec/knex';
import { expect, test } from 'vitest';
import { createTable, eachEngine, range } from './support/databases.js';

const sales = defineResource({
  table: 'sales',
  fields: {
    id: 'integer',
    lot: 'integer',
    state: 'string',
    price: { type: 'decimal', scale: 2, nullable: false },
  },
  group: true,
  aggregate: true,
  facets: true,
  distinct: true,
});

/** How each engine's plan says that it reads a whole table, or groups rows without an index. */
const WITHOUT_INDEX = {
  // The rows that `distinct` has ranked have the same alias.
  sqlite: /(?<!SCAN \(subquery-\d+\)\n)^SCAN fs0$/m,
  postgres: /Seq Scan on sales/,
  mysql: /table=fs0 type=(?:ALL|index .*Using temporary)/,
};

eachEngine(
  async (knex, engine) => {
    const columns = { lot: 'integer', state: 'varchar(20)', price: 'decimal(10, 2)' };
    const rows = range(3000).map((n) => [n % 1500, `s${n % 3}`, ((n * 7919) % 3000) / 100]);
    await createTable(knex, 'sales', columns, rows);
    for (const column of Object.keys(columns)) {
      await knex.raw(`CREATE INDEX by_${column} ON sales (${column})`);
    }
    await knex.raw(engine === 'mysql' ? 'ANALYZE TABLE sales' : 'ANALYZE');
  },
  (store) => {
    // PostgreSQL prefers a scan for counting so small a table.
    const counts = ['facets=state&limit=0', 'group=state&aggregate=count()'];
    test.each([
      ['aggregate=min(price),max(price)', store.engine === 'mysql' ? 'optimized away' : 'by_price'],
      ['group=lot&aggregate=count()&limit=3', 'by_lot'],
      ['distinct=lot&sort=price&limit=3', 'by_price'],
      ...(store.engine === 'postgres' ? [] : counts.map((request) => [request, 'by_state'])),
    ])('%s is served by %s', async (request, index) => {
      const { statements } = await explain(store.knex('sales'), sales, request);
      const plans = statements.flatMap(({ plan }) => plan).join('\n');
      expect(plans).toContain(index);
      expect(plans).not.toMatch(WITHOUT_INDEX[store.engine]);
    });
  },
);
