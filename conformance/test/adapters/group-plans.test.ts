// Groups, facets and `distinct` take other statements where an index can serve. Each must give what
// the evaluator does, with the index and without, and also where a column holds odd values.
import { defineResource, evaluate, type Resource, type Row } from '@filterspec/core';
import type { Knex } from 'knex';
import { expect, test } from 'vitest';
import type { EngineName } from '../../src/databases/index.js';
import { createTable, range, type Seed } from '../support/databases.js';
import { eachPair, type Pair } from './support/pairs.js';

const LONG = 'x'.repeat(1100);
const SPELLINGS = ['a', 'A', 'a ', 'á', 'b', 'aS', 'aL', '', null];
const NOTES = [`${LONG}a`, `${LONG}A`, `${LONG}a `, LONG, 'x'.repeat(199), 'x'.repeat(200), 'x'];

/** Around midnight in UTC and in the zones below, on days when clocks change and others. */
const TIMES = ['2023-12-31', '2024-02-29', '2024-03-31', '2024-06-30', '2024-10-27'].flatMap(
  (day) =>
    ['00:00', '00:59', '03:00', '04:00', '18:29', '18:30', '21:59', '22:00', '23:00', '23:59'].map(
      (time) => `${day} ${time}:${time.endsWith('9') ? '59' : '00'}`,
    ),
);

/** The forms in which SQLite's rows have a time. The last are no times. */
const SQLITE_FORMS: readonly ((time: string) => unknown)[] = [
  (time) => time,
  (time) => `${time}.999`,
  (time) => `${time.replace(' ', 'T')}.000Z`,
  (time) => `${time}.500 +00:00`,
  (time) => `${time}.999999`,
  (time) => Date.parse(`${time}Z`),
  (time) => `${time}+05:00`,
  (time) => `${time.slice(0, 11)}25:00:00`,
  (time) => `${time.slice(0, 10)}_${time.slice(11)}`,
  (time) => Buffer.from(time),
];

/** Columns whose index takes `a` for `A`. */
const LOOSE_TEXT = {
  sqlite: 'text COLLATE NOCASE',
  postgres: 'text COLLATE loose',
  mysql: 'varchar(255)',
};

const ODD_TIMES = { postgres: '12024-01-01 00:00:00', mysql: '0000-00-00 00:00:00' };
const ODD_NUMBERS = { sqlite: ['x', 1.5, ''], postgres: [null], mysql: [null] };
const FLAGS = ['t', 'true', '1', 'f', 'T', 't ', null];

const nth = <Value>(values: readonly Value[], n: number) => values[n % values.length] as Value;

function rowAt(n: number, engine: EngineName) {
  const time = nth(TIMES, n);
  const oddTime = engine !== 'sqlite' && n % 97 === 0 ? ODD_TIMES[engine] : time;
  return [
    n % 23 === 0 ? nth<unknown>(ODD_NUMBERS[engine], n) : n % 40,
    n % 9 === 0 ? null : n % 6,
    nth(['new', 'paid', 'sent', null], n),
    nth(SPELLINGS, n),
    nth(NOTES, n),
    nth(FLAGS, n),
    n % 11 === 0 ? null : ((n * 7919) % 2000) / 100 - 5,
    engine === 'sqlite' ? nth(SQLITE_FORMS, Math.floor(n / TIMES.length))(time) : oddTime,
    n % 7 === 0 ? null : time.slice(0, 10),
  ];
}

async function createSales(knex: Knex, engine: EngineName, table: string) {
  const columns = {
    lot: 'integer',
    shop_id: 'integer',
    state: 'varchar(20)',
    tag: LOOSE_TEXT[engine],
    note: 'text',
    flag: 'varchar(5)',
    price: 'decimal(10, 2)',
    at: engine === 'postgres' ? 'timestamp' : 'datetime',
    day: 'date',
  };
  const rows = range(500).map((n) => rowAt(n, engine));
  await createTable(knex, table, columns, rows);
}

const seed: Seed = async (knex, engine) => {
  if (engine === 'postgres') {
    await knex.raw(
      "CREATE COLLATION loose (provider = icu, locale = 'und-u-ks-level1', deterministic = false)",
    );
  }
  await createTable(knex, 'shops', { city: 'varchar(20)' }, [['Oslo'], ['oslo'], ['Oslo'], [null]]);
  await createSales(knex, engine, 'plain');
  await createSales(knex, engine, 'indexed');
  await knex.schema.alterTable('indexed', (table) => {
    for (const column of ['lot', 'shop_id', 'state', 'tag', 'flag', 'price', 'at', 'day']) {
      table.index(column);
    }
    table.index(['shop_id', 'at']);
  });
};

const shops = defineResource({ table: 'shops', fields: { id: 'integer', city: 'string' } });

const over = (table: string) =>
  defineResource({
    table,
    fields: {
      id: 'integer',
      lot: 'integer',
      shop_id: 'integer',
      state: 'string',
      stage: { type: 'enum', column: 'state', values: ['sent', 'new'] },
      tag: 'string',
      note: 'string',
      flag: 'boolean',
      price: { type: 'decimal', scale: 2 },
      at: { type: 'datetime', zone: 'UTC' },
      day: 'date',
    },
    relations: { shop: { one: shops, on: { shop_id: 'id' } } },
    group: true,
    aggregate: true,
    facets: true,
    distinct: true,
  });

const REQUESTS = [
  'facets=state,stage,tag,note,flag,lot,price,day,shop.city&limit=0',
  'facets=state,tag,shop.city&filter=price gt 0&limit=0',
  'group=state&aggregate=count()&having=state ne paid&sort=-count()&limit=2&count=true',
  'group=stage&aggregate=count()&limit=1&count=true',
  'group=shop.city&aggregate=count()&limit=2',
  'group=tag,flag&aggregate=count(price),sum(price),avg(price),min(at),max(tag)&limit=40',
  'group=note&aggregate=count()&limit=3',
  'group=lot&aggregate=sum(price),min(at)&limit=14&count=true',
  'group=lot&aggregate=count()&sort=-lot&limit=20',
  'group=lot&aggregate=count()&limit=5&offset=36',
  'group=lot&aggregate=sum(price)&having=sum(price) gt 60&limit=9&count=true',
  'group=lot&aggregate=count()&having=count() gt 13&count=true',
  'group=shop_id&aggregate=min(at),max(at),max(day)&limit=4',
  'group=day&aggregate=avg(price)&limit=5',
  'aggregate=count(),min(price),max(price),min(at),max(at),max(day),max(lot)&count=true',
  'aggregate=min(price),max(at)&filter=lot eq 99',
  'group=year(at),month(day)&aggregate=sum(price)',
  ...['UTC', 'Europe/Oslo', 'Europe/London', 'America/Havana', 'Asia/Kolkata'].map(
    (zone) => `group=day(at)&aggregate=count(),sum(price)&tz=${zone}`,
  ),
  'distinct=lot&limit=15&count=true',
  'distinct=tag&sort=-at&limit=4&count=true',
  'distinct=shop_id&sort=shop_id&limit=4',
  'distinct=lot,state&sort=-price&limit=25',
];

/** Follows `next` to the last page, and then `prev` once. */
async function expectPages(pair: Pair, rows: readonly Row[], resource: Resource, request: string) {
  const pageAt = async (input: string) => {
    const expected = evaluate(rows, resource, input);
    expect(await pair.paginate(resource, input), input).toEqual(expected);
    return expected.page;
  };
  const fromCursor = request.replace(/&offset=\d+/, '');
  let page = await pageAt(request);
  while (page.next !== null) {
    page = await pageAt(`${fromCursor}&after=${page.next}`);
  }
  if (page.prev !== null) {
    await pageAt(`${fromCursor}&before=${page.prev}`);
  }
}

eachPair(seed, (pair) => {
  for (const resource of [over('plain'), over('indexed')]) {
    test(`the ${resource.table} table is grouped as its rows are in memory`, async () => {
      const { data } = await pair.paginate(resource, 'include=shop&limit=1000');
      for (const request of REQUESTS) {
        await expectPages(pair, data, resource, request);
      }
    });
  }
});

eachPair(
  async (knex) => {
    const uid = '00000001-0000-1000-8000-00000000000f';
    await createTable(knex, 'owners', { uid: 'uuid', name: 'varchar(255)' }, [
      [uid, 'Ada Lovelace'],
    ]);
    await createTable(knex, 'pets', { uid: 'uuid', note: 'text' }, [[uid, 'x']]);
  },
  (pair) => {
    test('a key that a subquery reads by a uuid stays whole', async () => {
      const owners = defineResource({
        table: 'owners',
        fields: { id: 'integer', uid: 'uuid', name: 'string' },
      });
      const pets = defineResource({
        table: 'pets',
        fields: { id: 'integer', uid: 'uuid', note: 'string' },
        relations: { owner: { one: owners, on: { uid: 'uid' } } },
        group: true,
        aggregate: true,
      });
      const { data } = await pair.paginate(pets, 'group=owner.name&aggregate=min(note)');
      expect(data).toEqual([{ 'owner.name': 'Ada Lovelace', 'min(note)': 'x' }]);
    });
  },
  ['mysql'],
);
