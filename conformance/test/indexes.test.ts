import { defineResource, extendResource } from '@filterspec/core';
import { explain, paginate } from '@filterspec/knex';
import { beforeAll, expect, test } from 'vitest';
import { eachEngine } from './support/databases.js';

const ROWS = 20_000;
const required = (type, more) => ({ type, nullable: false, ...more });

function defineEvents(engine) {
  const owners = defineResource({
    table: 'owners',
    fields: { id: 'integer', email: required('string', { length: 40 }) },
  });
  const notes = defineResource({
    table: 'notes',
    fields: { id: 'integer', topic: required('integer') },
  });
  return defineResource({
    table: 'events',
    fields: {
      id: 'integer',
      size: required('integer'),
      price: required('decimal', { scale: 2 }),
      day: required('date'),
      at: required('datetime', { zone: 'UTC', ...(engine === 'sqlite' && { storage: 'text' }) }),
      code: required('string', { length: 40 }),
      name: required('string', { length: 40 }),
      tags: { type: 'array', items: 'string' },
      meta: 'json',
    },
    relations: {
      owner: { one: owners, on: { owner_id: 'id' } },
      notes: { many: notes, on: { id: 'event_id' } },
    },
  });
}

async function createTables(knex, engine) {
  await knex.schema
    .createTable('owners', (table) => {
      table.integer('id').primary();
      table.string('email', 40).index('by_email');
    })
    .createTable('notes', (table) => {
      table.integer('id').primary();
      table.integer('event_id').index('by_event');
      table.integer('topic').index('by_topic');
    })
    .createTable('events', (table) => {
      table.specificType('id', 'integer primary key');
      table.integer('owner_id').index('by_owner');
      table.integer('size').notNullable().index('by_size');
      table.decimal('price').notNullable().index('by_price');
      table.date('day').notNullable().index('by_day');
      table.datetime('at', { useTz: false }).notNullable().index('by_at');
      table.string('code', 40).notNullable().index('by_code');
      table.string('name', 40).notNullable();
      table.specificType('tags', engine === 'postgres' ? 'text[]' : 'json');
      table.jsonb('meta');
    });
  const ids = Array.from({ length: ROWS }, (_, i) => i + 1);
  const events = ids.map((id) => {
    const n = (id * 7919) % ROWS;
    const at = new Date(Date.UTC(2020, 0, 1) + n * 3_600_000)
      .toISOString()
      .slice(0, 19)
      .replace('T', ' ');
    const tags = engine === 'postgres' ? [`t${n}`] : JSON.stringify([`t${n}`]);
    const meta = JSON.stringify({ shop: { code: n } });
    return {
      id,
      owner_id: n,
      size: n,
      price: n / 100,
      day: at.slice(0, 10),
      at,
      code: `c${n}`,
      name: `Name ${n}`,
      tags,
      meta,
    };
  });
  await knex.batchInsert('events', events, 400);
  await knex.batchInsert(
    'owners',
    ids.map((id) => ({ id, email: `u${id}@example.com` })),
    400,
  );
  await knex.batchInsert(
    'notes',
    ids.map((id) => ({ id, event_id: id, topic: id })),
    400,
  );
  if (engine === 'postgres') {
    await knex.raw(
      'CREATE INDEX by_tags ON events USING gin (tags); CREATE INDEX by_meta ON events USING gin (meta)',
    );
  }
}

/** How each engine's plan says that it reads a whole table, and that it sorts all that it read. */
const SCANS = {
  sqlite: /SCAN fs\d+$/m,
  postgres: /Seq Scan|Index Scan using events_pkey.*\n\s+Filter/,
  mysql: /table=fs\d+ type=ALL|type=index .*key=PRIMARY/,
};
const SORTS = { sqlite: /TEMP B-TREE FOR ORDER BY/, postgres: /-> {2}Sort /, mysql: /filesort/ };
const SEEKS = { sqlite: /SEARCH/, postgres: /Index Cond/, mysql: /type=range/ };

eachEngine(createTables, (store) => {
  const { engine } = store;
  const events = defineEvents(engine);
  const analyze = () =>
    store.knex.raw(engine === 'mysql' ? 'ANALYZE TABLE events, owners, notes' : 'ANALYZE');
  const planOf = async (input, resource = events) =>
    (await explain(store.knex('events'), resource, input)).statements[0].plan.join('\n');
  const usesIndex = (name) => new RegExp(engine === 'mysql' ? ` key=${name}` : name);

  beforeAll(analyze);

  test.each([
    ['size eq 5', 'by_size'],
    ['size in (5, 6, 3000000000)', 'by_size'],
    ["code eq 'c5'", 'by_code'],
    ["code in ('c5', 'c6', 'é😀')", 'by_code'],
    ['size between 5 and 20', 'by_size'],
    // On SQLite an integer column can hold 2.5, which reads as null and so passes this too.
    ...(engine === 'sqlite' ? [] : [['not (size lt 5 or size gt 20)', 'by_size']]),
    ...(engine !== 'postgres' ? [] : [['price is null', 'by_price']]),
    ['price between 1.5 and 1.6', 'by_price'],
    ['day between 2020-02-01 and 2020-02-02', 'by_day'],
    ['at eq 2020-02-01', 'by_at'],
    ["owner.email eq 'u5@example.com'", 'by_email'],
    ['notes any (topic eq 5)', 'by_topic'],
    ['size eq 5 and notes none (topic gt 5)', 'by_event'],
    ...(engine === 'postgres'
      ? [
          ["tags has 't5'", 'by_tags'],
          ["tags has any ('t5', 't6')", 'by_tags'],
          ['meta contains {"shop": {"code": 5}}', 'by_meta'],
          ['meta.shop contains {"code": 5}', 'by_meta'],
        ]
      : [["code startswith 'c1234'", 'by_code']]),
  ])('%s uses %s', async (filter, index) => {
    const plan = await planOf({ filter, sort: '-count(notes)' });
    expect(plan).toMatch(usesIndex(index));
    expect(plan).not.toMatch(SCANS[engine]);
  });

  test.each(['size', '-price', 'day', '-at'])(
    'sort=%s and its cursors follow the ordinary index',
    async (sort) => {
      const { page } = await paginate(store.knex('events'), events, {
        sort,
        offset: 10_000,
        limit: 5,
      });
      for (const cursor of [{}, { after: page.next }, { before: page.prev }]) {
        const plan = await planOf({ sort, limit: 5, ...cursor });
        expect(plan).toMatch(usesIndex(`by_${sort.replace('-', '')}`));
        expect(plan).not.toMatch(SORTS[engine]);
        if (Object.keys(cursor).length > 0) {
          expect(plan).toMatch(SEEKS[engine]);
        }
      }
    },
  );

  const withField = (name, change) =>
    extendResource(events, {
      fields: { [name]: { ...events.definition.fields[name], ...change } },
    });
  const ADVISED = {
    sqlite: [[{ filter: "name ieq 'NAME 55'" }, 'events_name_caseless', events]],
    postgres: [
      [{ sort: 'name' }, 'events_name_ordered', events],
      [{ filter: "code startswith 'c1234'" }, 'events_code_ordered', events],
      [{ filter: "name ieq 'NAME 55'" }, 'events_name_caseless', events],
      [{ filter: "code icontains 'C1234'", sort: '-count(notes)' }, 'events_code_itrgm', events],
    ],
    mysql: [
      [
        { sort: 'name' },
        'events_name_ordered',
        events,
        withField('name', { collation: 'database' }),
      ],
    ],
  };

  test.each(ADVISED[engine])(
    'the index advised for %j serves it, and changes no row',
    async (input, index, resource, after = resource) => {
      const { indexes } = await explain(store.knex('events'), resource, input);
      const rows = await paginate(store.knex('events'), resource, input);
      expect(indexes).toHaveLength(1);
      await store.database.run(indexes[0].ddl);
      await analyze();
      expect(await planOf(input, after)).toMatch(usesIndex(index));
      expect(await paginate(store.knex('events'), after, input)).toEqual(rows);
    },
  );

  test.runIf(engine === 'sqlite')(
    'a sort of datetimes in mixed forms uses the ordinary index',
    async () => {
      const mixed = withField('at', { storage: undefined });
      const { page } = await paginate(store.knex('events'), mixed, 'sort=-at&offset=100');
      for (const cursor of [{}, { after: page.next }, { before: page.prev }]) {
        const { statements } = await explain(store.knex('events'), mixed, {
          sort: '-at',
          ...cursor,
        });
        expect(statements).toHaveLength(2);
        const [page, search] = statements.map(({ plan }) => plan.join('\n'));
        expect(page).toMatch(/USING INDEX by_at/);
        expect(page).not.toMatch(SORTS.sqlite);
        expect(search).toMatch(/by_at \(at>\? AND at<\?\)/);
      }
    },
  );

  test.runIf(engine === 'sqlite')(
    'a range of datetimes in mixed forms uses the ordinary index',
    async () => {
      const plan = await planOf(
        { filter: 'at eq 2020-02-01', sort: 'size' },
        withField('at', { storage: undefined }),
      );
      expect(plan).toMatch(/by_at/);
    },
  );
});
