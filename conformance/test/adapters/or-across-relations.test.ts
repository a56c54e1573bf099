import { defineResource } from '@filterspec/core';
import { explain, paginate } from '@filterspec/knex';
import { expect, test } from 'vitest';
import { countingPlans } from '../../src/property/plans.js';
import { createTable, idsOf, range, type Seed } from '../support/databases.js';
import { eachPair } from './support/pairs.js';

const ROWS = 1100;
const uuidOf = (n: number) => `0000000a-0000-4000-8000-${String(n).padStart(12, '0')}`;

/** Buyers 1 to 500 have the grade 1, the next 501 have the grade 2, and the others have none. */
function gradeOf(id: number): number | null {
  if (id > 1001) {
    return null;
  }
  return id <= 500 ? 1 : 2;
}

/** Sale n has buyer n and part n. Each `number` is in both tenants. */
const seed: Seed = async (knex, engine) => {
  const uid = engine === 'postgres' ? 'uuid' : 'char(36)';
  const shared = { tenant: 'int', number: 'int', code: 'varchar(9)', uid };
  const sharedOf = (id: number) => [
    id % 2,
    Math.ceil(id / 2),
    id === 9 ? 'c 9' : `c${id}`,
    uuidOf(id),
  ];
  const fill = (name: string, columns: Record<string, string>, row: (id: number) => unknown[]) =>
    createTable(knex, name, columns, range(ROWS).map(row));
  await fill('buyers', { ...shared, grade: 'int', plain: 'int' }, (id) => [
    ...sharedOf(id),
    gradeOf(id),
    id,
  ]);
  await fill('sales', { ...shared, buyer: 'int', ref: 'int' }, (id) => [...sharedOf(id), id, id]);
  await fill('parts', { sale: 'int', item: 'int' }, (id) => [id === 8 ? null : id, id]);
  await fill('marks', { sale: 'int', buyer: 'int' }, (id) => [id, ROWS + 1 - id]);
  const indexed = {
    buyers: ['code', 'grade', 'uid', 'number'],
    sales: ['buyer', 'ref', 'number', 'code', 'uid'],
    parts: ['sale', 'item'],
    marks: ['sale', 'buyer'],
  };
  for (const [table, columns] of Object.entries(indexed)) {
    for (const column of columns) {
      await knex.raw(`CREATE INDEX ${table}_${column} ON ${table} (${column})`);
    }
    await knex.raw(engine === 'mysql' ? `ANALYZE TABLE ${table}` : `ANALYZE ${table}`);
  }
};

const fields = { id: 'integer', tenant: 'integer', number: 'integer', code: 'string', uid: 'uuid' };
const buyerFields = { ...fields, grade: 'integer', plain: 'integer' };
const buyers = defineResource({ table: 'buyers', fields: buyerFields });
const oddBuyers = defineResource({ table: 'buyers', fields: buyerFields, guard: 'tenant eq 1' });
const parts = defineResource({
  table: 'parts',
  fields: { id: 'integer', item: 'integer' },
  relations: { maker: { one: buyers, on: { item: 'id' } } },
});
const definition = {
  table: 'sales',
  fields: { ...fields, ref: 'integer' },
  relations: {
    buyer: { one: buyers, on: { buyer: 'id' } },
    odd: { one: oddBuyers, on: { buyer: 'id' } },
    numbered: { one: buyers, on: { tenant: 'tenant', number: 'number' } },
    coded: { one: buyers, on: { code: 'code' } },
    twin: { one: buyers, on: { uid: 'uid' } },
    parts: { many: parts, on: { id: 'sale' } },
    fans: { many: buyers, through: { table: 'marks', from: { id: 'sale' }, to: { buyer: 'id' } } },
  },
  facets: true,
};
const sales = defineResource(definition);

eachPair(seed, (pair, store) => {
  const looksUp = store.engine !== 'sqlite';

  test.each([
    ['ref eq 1 or buyer.code eq c7', [1, 7], 1],
    ['ref eq 7 or buyer.code eq c7', [7], 1],
    ['ref eq 1 or buyer.code eq C7', [1], 1],
    ['ref eq 1 or odd.code in (c6, c7)', [1, 7], 1],
    ['ref eq 1 or numbered.code in (c4, c7)', [1, 4, 7], 1],
    ['ref eq 1 or coded.id eq 7', [1, 7], 1],
    ['ref eq 1 or coded.id in (7, 9)', [1, 7, 9], 1],
    ['ref eq 1 or twin.code eq c7', [1, 7], 1],
    ['ref eq 1 or parts any (item between 7 and 9)', [1, 7, 9], 1],
    ['ref eq 1 or parts any (maker.code eq c7)', [1, 7], 1],
    ['ref eq 1 or fans any (code eq c1)', [1, ROWS], 1],
    ['buyer.code eq c7 or parts any (item eq 5)', [5, 7], 2],
    ['tenant eq 1 and (ref eq 2 or (ref gt 5 and buyer.code in (c3, c6, c7)))', [7], 1],
    ['ref between 499 and 502 and (ref eq 1 or buyer.grade eq 1)', [499, 500], 1],
    ['ref between 1000 and 1003 and (ref eq 1 or buyer.grade eq 2)', [1000, 1001], 1],
    ['ref eq 1 or buyer.plain eq 7', [1, 7], 0],
    ['ref lt 4 and not (ref eq 1 or buyer.code eq c2)', [3], 0],
  ])('%s', async (filter, ids, lookups) => {
    expect(await pair.ids(sales, { filter })).toEqual(ids);
    const { plans } = await countingPlans(() => pair.paginate(sales, { filter }));
    expect(plans.get('a list of related keys') ?? 0).toBe(looksUp ? lookups : 0);
  });

  test('totals, facets and cursors see the same rows', async () => {
    const filter = 'ref eq 1050 or buyer.code in (c3, c4, c5)';
    const found = await pair.paginate(sales, { filter, limit: 1, count: true, facets: 'tenant' });
    expect(found.page.total).toBe(4);
    expect(found.facets.tenant.map(({ count }) => count)).toEqual([2, 2]);
    expect(await pair.walk(sales, { filter, limit: 1, sort: '-ref' })).toEqual([1050, 5, 4, 3]);
  });

  test('a guard holds where tenants share a key, and where there is none', async () => {
    const filter = 'ref eq 2 or buyer.code in (c7, c8, c10)';
    for (const key of ['number', []]) {
      const guarded = defineResource({ ...definition, key, guard: 'tenant eq 1' });
      expect(await pair.ids(guarded, { filter })).toEqual([7]);
    }
  });

  test.runIf(pair.orm.name.startsWith('knex'))('indexes serve both sides', async () => {
    const filter = 'ref eq 1 or buyer.code in (c7, c8)';
    const { statements } = await explain(store.knex('sales'), sales, { filter, sort: 'tenant' });
    const plan = statements.at(-1).plan.join('\n');
    expect(plan).toMatch(/sales_ref.*sales_buyer|sales_buyer.*sales_ref/s);
    expect(plan).toMatch(/MULTI-INDEX OR|BitmapOr|index_merge/);
    const { data } = await paginate(store.knex('sales').where('tenant', 0), sales, { filter });
    expect(idsOf(data)).toEqual([8]);
  });
});
