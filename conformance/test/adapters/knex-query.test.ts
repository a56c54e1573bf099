import { defineResource } from '@filterspec/core';
import { applyFilter, explain, paginate } from '@filterspec/knex';
import knexFactory, { type Knex } from 'knex';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { knexConfig } from '../../src/databases/index.js';
import { createTable, eachEngine, idsOf, type Seed } from '../support/databases.js';
import { definedLibrary, seedLibrary } from './support/library.js';
import { codesOf } from './support/pairs.js';

const seed: Seed = async (knex, engine) => {
  await seedLibrary(knex, engine);
  await createTable(
    knex,
    'archive',
    { title: 'varchar(50)', author_id: 'integer', pages: 'integer' },
    [['Old', 1, 9]],
  );
};

const { books } = definedLibrary();
const ofTeams = (knex: Knex) => knex('books').where('books.team', 'B').orWhere('books.team', 'C');
const tagged = (knex: Knex) => knex('books').join('book_tags', 'book_id', 'books.id');

/** Builders, each with the ids of its rows. */
const SOURCES: [string, (knex: Knex) => Knex.QueryBuilder, number[]][] = [
  ['orWhere', ofTeams, [5, 6, 8]],
  ['a raw or', (knex) => knex('books').whereRaw('team = ? or pages = ?', ['C', 600]), [6, 8]],
  [
    'named bindings',
    (knex) => knex('books').whereRaw('team = :team or id = :id', { team: 'C', id: 1 }),
    [1, 8],
  ],
  ['a dangling .or', (knex) => knex('books').where('team', 'B').or, [5, 6]],
  ['a dangling .not', (knex) => knex('books').where('team', 'B').not, [5, 6]],
  ['a dangling .or after a limit', (knex) => knex('books').orderBy('id').limit(2).or, [1, 2]],
  ['an alias', (knex) => knex('books as b').where('b.team', 'B'), [5, 6]],
  ['an alias in an object', (knex) => knex({ fs0: 'books' }).where('fs0.team', 'B'), [5, 6]],
  ['a subquery', (knex) => knex.from(ofTeams(knex).as('b')), [5, 6, 8]],
  ['its own order', (knex) => ofTeams(knex).orderBy('pages', 'desc'), [5, 6, 8]],
  [
    'a limit and an offset',
    (knex) => knex('books').orderBy('id', 'desc').limit(3).offset(1),
    [5, 6, 7],
  ],
  ['a union', (knex) => knex('books').where('id', 1).union(ofTeams(knex)), [1, 5, 6, 8]],
  [
    'an intersection',
    (knex) => knex('books').where('pages', 200).intersect(knex('books').where('team', 'A')),
    [2],
  ],
  ['a CTE', (knex) => knex.with('mine', ofTeams(knex)).from('mine'), [5, 6, 8]],
  [
    'a CTE and a join',
    (knex) =>
      knex
        .with('mine', ofTeams(knex))
        .select('m.*')
        .from('mine as m')
        .join('authors', 'authors.id', 'author_id'),
    [5, 6],
  ],
  [
    'a join with the same column names',
    (knex) =>
      knex('books')
        .select('books.*')
        .join('authors', 'authors.id', 'author_id')
        .where('authors.team', 'B'),
    [3, 6],
  ],
  ['DISTINCT over a join', (knex) => tagged(knex).distinct('books.*'), [1, 2, 3, 5, 7]],
  [
    'a function in from()',
    (knex) => knex.from((inner) => inner.from('books').where('team', 'B').as('x')),
    [5, 6],
  ],
  ['raw SQL in from()', (knex) => knex.fromRaw('books AS x').where('x.team', 'B'), [5, 6]],
  [
    'the second of two tables',
    (knex) =>
      knex({ a: 'authors', b: 'books' })
        .select('b.*')
        .whereRaw("a.id = b.author_id and a.team = 'B'"),
    [3, 6],
  ],
  [
    'the selected side of a self-join',
    (knex) =>
      knex('books as a')
        .join('books as b', 'b.pages', 'a.pages')
        .where('a.id', 2)
        .select('b.*', 'a.title as like'),
    [2, 8],
  ],
  [
    'a joined table whose key is selected',
    (knex) =>
      knex('book_tags')
        .join('books', 'books.id', 'book_id')
        .where('tag_id', 4)
        .select('books.id', 'title', 'tag_id'),
    [2, 3],
  ],
  ['a limit in raw SQL', (knex) => knex('books').whereRaw('id > 1 order by id limit 2'), [2, 3]],
  ['a group in raw SQL', (knex) => knex('books').whereRaw('id < 3 group by id'), [1, 2]],
  [
    'a group',
    (knex) =>
      tagged(knex).select('books.id').groupBy('books.id', 'title').havingRaw('count(*) > 1'),
    [1, 2],
  ],
];

/** What a select list or a join would stop `applyFilter` from answering. */
const PAGINATED: typeof SOURCES = [
  ['a join that repeats rows', tagged, [1, 2, 3, 5, 7]],
  [
    'DISTINCT(key) and a limit',
    (knex) => tagged(knex).select(knex.raw('distinct(books.id)')).orderBy('books.id').limit(2),
    [1, 2],
  ],
  [
    'a joined table and no select list',
    (knex) => knex('book_tags').join('books', 'books.id', 'book_id').where('tag_id', 4),
    [2, 3],
  ],
  [
    'a union with a label',
    (knex) =>
      ofTeams(knex)
        .select('*', knex.raw('1 as why'))
        .union(knex('books').where('id', 6).select('*', knex.raw('2 as why'))),
    [5, 6, 8],
  ],
  ['a line comment', (knex) => knex('books').whereRaw('id < 3 -- the first two'), [1, 2]],
  [
    'a UNION ALL that repeats rows',
    (knex) => ofTeams(knex).unionAll(knex('books').where('id', '<', 7).where('team', 'B')),
    [5, 6, 8],
  ],
  ['a select list', (knex) => ofTeams(knex).select('title'), [5, 6, 8]],
  [
    'a select list and a limit',
    (knex) => knex('books').select('title', 'id as n').orderBy('n').limit(2),
    [1, 2],
  ],
  [
    'a join, * and a limit',
    (knex) => tagged(knex).select('*').orderBy('book_tags.id').limit(4),
    [1, 2],
  ],
  [
    'a union of keys',
    (knex) => knex('books').select('id').where('id', 1).unionAll(tagged(knex).select('book_id')),
    [1, 2, 3, 5, 7],
  ],
];

const REQUEST = 'filter=id ne 5 or title eq nothing&sort=title';
const ORDER = [1, 3, 7, 8, 2, 4, 6];

eachEngine(seed, (store) => {
  describe.each([{}, ...(store.engine === 'sqlite' ? [{ client: 'sqlite3' }] : [])])(
    'knex %j',
    (driver) => {
      let knex: Knex;
      const connect = (config = {}) =>
        knexFactory({ ...knexConfig(store.database), ...driver, ...config });
      beforeAll(() => {
        knex = connect();
      });
      afterAll(() => knex.destroy());
      const rolledBack = async () => {
        const transaction = await knex.transaction();
        onTestFinished(() => transaction.rollback());
        return transaction;
      };
      const inOrder = (ids: number[]) => ORDER.filter((id) => ids.includes(id));

      test.each([...SOURCES, ...PAGINATED])(
        'paginate keeps %s, and leaves it unchanged',
        async (_, build, ids) => {
          const source = build(knex);
          const before = source.toString();
          expect(idsOf((await paginate(source, books, REQUEST)).data)).toEqual(inOrder(ids));
          expect((await paginate(source, books, 'filter=true&limit=0&count=true')).page.total).toBe(
            ids.length,
          );
          expect(source.toString()).toBe(before);
        },
      );

      test.each(SOURCES)('applyFilter keeps %s', async (_, build, ids) => {
        expect(idsOf(await applyFilter(build(knex), books, REQUEST))).toEqual(inOrder(ids));
      });

      test('rows come from the source’s table, not from the resource’s with the same keys', async () => {
        const joined = knex('archive').join('authors', 'authors.id', 'author_id');
        expect((await paginate(joined, books, '')).data).toEqual([
          { id: 1, title: 'Old', pages: 9 },
        ]);
        const columns = ['id', 'title', 'pages'];
        const union = knex('books')
          .select(columns)
          .where('id', 2)
          .union(knex('archive').select(columns));
        expect((await paginate(union, books, 'select=title')).data).toEqual([
          { title: 'Old' },
          { title: 'beacon' },
        ]);
      });

      test.runIf(store.engine === 'postgres')('DISTINCT ON and an escaped ? are kept', async () => {
        const firsts = () =>
          knex('books')
            .distinctOn('team')
            .select('*')
            .orderBy(['team', 'id'])
            .whereRaw(`'["a"]'::jsonb \\? ?`, ['a']);
        const input = 'filter=title ne Atlas';
        expect(idsOf((await paginate(firsts(), books, input)).data)).toEqual([5, 8]);
        expect(idsOf(await applyFilter(firsts(), books, input))).toEqual([5, 8]);
      });

      test('a table whose alias is one of ours keeps its relations apart', async () => {
        expect(
          idsOf(await applyFilter(knex({ fs0: 'books' }), books, 'filter=author.name eq Bob')),
        ).toEqual([3, 6]);
      });

      test('a self-join that selects no key is filtered by its first side', async () => {
        const pairs = knex('books as a')
          .join('books as b', 'b.id', 'a.author_id')
          .select('b.title')
          .groupBy('b.title');
        expect(await applyFilter(pairs, books, 'filter=id eq 3', { paging: false })).toEqual([
          { title: 'beacon' },
        ]);
      });

      test('an order may use the name that its engine gives a value', async () => {
        const [value, name] =
          store.engine === 'postgres' ? ['abs(id - 4)', 'abs'] : ["abs(id - 4) as 'far'", 'far'];
        const nearest = knex('books').select('*', knex.raw(value)).orderBy(name).limit(3);
        expect(idsOf((await paginate(nearest, books, '')).data)).toEqual([3, 4, 5]);
      });

      test('a comment after an order goes with that order', async () => {
        expect(
          idsOf(await applyFilter(ofTeams(knex).orderByRaw('id -- stable'), books, 'sort=-id')),
        ).toEqual([8, 6, 5]);
      });

      test.runIf(store.engine === 'sqlite')('a group may be joined by rowid', async () => {
        const source = knex('books')
          .join('book_tags', 'book_id', 'books.rowid')
          .select('books.*')
          .groupBy('books.id');
        expect(idsOf((await paginate(source, books, '')).data)).toEqual([1, 2, 3, 5, 7]);
      });

      test('a listener for `start` adds its condition', async () => {
        const listened = connect();
        onTestFinished(() => listened.destroy());
        listened.on('start', (builder) => builder.where?.('team', 'B'));
        expect(idsOf((await paginate(listened('books'), books, '')).data)).toEqual([5, 6]);
      });

      test.runIf(store.engine === 'postgres')(
        'a prepared statement’s name is not reused for other text',
        async () => {
          const trx = await rolledBack();
          const named = (input: string) =>
            applyFilter(trx('books').options({ name: 'list' }), books, input);
          expect(
            idsOf([...(await named('filter=id eq 1')), ...(await named('filter=pages eq 300'))]),
          ).toEqual([1, 3]);
        },
      );

      test.runIf(store.engine === 'mysql')(
        'the zone of a `connection` function holds from the first query on',
        async () => {
          const dated = defineResource({
            table: 'books',
            fields: { id: 'integer', deleted_at: 'datetime' },
          });
          const input = 'filter=deleted_at eq 2020-01-01T03:00Z';
          const connection = async () => ({ uri: store.database.url, timezone: '-03:00' });
          const [first, second] = [connect({ connection }), connect({ connection })];
          onTestFinished(async () => void (await Promise.all([first.destroy(), second.destroy()])));
          expect(idsOf((await paginate(first('books'), dated, input)).data)).toEqual([7]);
          expect(idsOf(await applyFilter(second('books'), dated, input))).toEqual([7]);
        },
      );

      test('with requireFilter, a write without a condition is refused', async () => {
        const trx = await rolledBack();
        const remove = async (input: string) =>
          applyFilter(trx('books').del(), books, input, { requireFilter: true });
        for (const input of ['title=Atlas', 'filter=', 'filter=true', 'filter=not false']) {
          expect(await codesOf(remove(input))).toEqual(['invalid_value']);
        }
        expect(await remove('filter=title eq Atlas')).toBe(1);
      });

      test('a limit on distinct values is answered if each is one row’s', async () => {
        const source = knex('books').distinct('title').where('team', 'B').orderBy('title').limit(1);
        expect(idsOf((await paginate(source, books, '')).data)).toEqual([5]);
      });

      test('an outer join in a union adds no row of nulls', async () => {
        const ofAuthors = knex('authors')
          .leftJoin('books', 'books.author_id', 'authors.id')
          .select('books.*')
          .whereIn('authors.id', [3, 4]);
        const source = knex('books').where('id', 1).unionAll(ofAuthors);
        expect(idsOf((await paginate(source, books, '')).data)).toEqual([1, 4]);
      });

      test('the root may be a joined table that only an expression reads', async () => {
        const source = knex('authors')
          .join('books', 'books.author_id', 'authors.id')
          .select(knex.raw('books.id + 0 as id'))
          .where('authors.id', 2);
        expect(idsOf((await paginate(source, books, '')).data)).toEqual([3, 6]);
      });

      test('two columns of one name in a subquery are never confused', async () => {
        const source = knex('authors')
          .join('books', 'books.author_id', 'authors.id')
          .orderBy('books.id')
          .limit(3);
        const rows = Promise.resolve(applyFilter(source, books, 'filter=id eq 2'));
        if (store.engine === 'sqlite') {
          expect((await rows).map(({ title }) => title)).toEqual(['beacon']);
        } else {
          await expect(rows).rejects.toThrow(TypeError);
        }
      });

      test('a query whose rows cannot be told is refused', async () => {
        const refusal = (source: Knex.QueryBuilder, resource = books) =>
          expect(paginate(source, resource, '')).rejects;
        await refusal(knex('books').select('team').groupBy('team')).toThrow(
          'groups of several rows',
        );
        await refusal(knex('books').distinct('team').limit(2)).toThrow('limits distinct values');
        await refusal(
          knex('books').select('id', 'title').union(ofTeams(knex).select('id', 'title')),
        ).toThrow('lacks a column');
        await refusal(knex('books').whereRaw('1 = 1; select 1')).toThrow('more than one statement');
        await refusal(knex.with('gone', knex('archive').del()).from('books')).toThrow(
          'writes in a WITH clause',
        );
        const byAuthor = defineResource({
          table: 'books',
          key: 'author_id',
          fields: { author_id: 'integer' },
        });
        const keys = () => knex('books').select('author_id').where('id', 1);
        await refusal(keys().union(keys()), byAuthor).toThrow('a key that several rows share');
        await refusal(
          knex('book_tags').select('book_id as id').union(knex('books').select('id')),
        ).toThrow('another table');
        const commented = knex('books').joinRaw('join authors on authors.id = author_id -- to one');
        expect(() => applyFilter(commented, books, '')).toThrow('would swallow the filter');
        expect(() => applyFilter(knex('books').select('id').limit(2), books, 'sort=title')).toThrow(
          'does not select "title"',
        );
      });

      test('first, pluck and count', async () => {
        expect(await applyFilter(ofTeams(knex).first('id'), books, 'sort=-pages')).toEqual({
          id: 6,
        });
        expect(await applyFilter(ofTeams(knex).pluck('id'), books, 'filter=pages gt 200')).toEqual([
          5, 6,
        ]);
        const [{ n }] = await applyFilter(
          ofTeams(knex).count({ n: '*' }),
          books,
          'filter=id gt 5',
          { paging: false },
        );
        expect(Number(n)).toBe(2);
      });

      test('an update and a delete touch only rows that pass both', async () => {
        const trx = await rolledBack();
        const input = 'filter=author.name eq Ann or tags any (name eq old)';
        expect(await applyFilter(ofTeams(trx).update({ pages: 1 }), books, input)).toBe(1);
        expect(await applyFilter(ofTeams(trx).increment('pages'), books, input)).toBe(1);
        expect(
          await applyFilter(ofTeams(trx), books, "filter=title contains ' title '", {
            paging: false,
          }).del(),
        ).toBe(1);
        expect((await paginate(ofTeams(trx), books, 'select=pages')).data).toEqual([
          { pages: 2 },
          { pages: 600 },
        ]);
        const joined = knex('books').transacting(trx);
        expect(idsOf((await paginate(joined, books, 'filter=pages eq 2')).data)).toEqual([5]);
      });

      test.runIf(store.engine !== 'sqlite')(
        'withSchema chooses the table, with a join too',
        async () => {
          const trx = await rolledBack();
          const schema =
            store.engine === 'postgres' ? 'public' : new URL(store.database.url).pathname.slice(1);
          const source = () =>
            trx.withSchema(schema).from('archive').join('authors', 'authors.id', 'author_id');
          expect((await paginate(source(), books, 'select=title')).data).toEqual([
            { title: 'Old' },
          ]);
          expect(await applyFilter(source().del(), books, 'filter=title eq Old')).toBe(1);
          expect(
            await applyFilter(trx(`${schema}.books`).update({ pages: 1 }), books, 'filter=id eq 2'),
          ).toBe(1);
        },
      );

      test('what cannot be kept is refused', async () => {
        const apply = async (builder: Knex.QueryBuilder, input = '') =>
          void applyFilter(builder, books, input);
        await expect(apply(knex('books').insert({ id: 9 }))).rejects.toThrow(
          'cannot narrow a Knex "insert"',
        );
        await expect(apply(knex('books').limit(1).del())).rejects.toThrow('has a limit');
        await expect(apply(knex('books').offset(1).first())).rejects.toThrow('an offset');
        expect(() => applyFilter(knex('books'), books, '').del()).toThrow('before applyFilter');
        expect(await codesOf(apply(knex('books').del(), 'limit=1'))).toEqual(['unsupported']);
        expect(await codesOf(apply(knex('books'), 'include=tags'))).toEqual(['unsupported']);
        await expect(paginate(knex('books').del(), books, '')).rejects.toThrow(
          'takes a select builder',
        );
        await expect(paginate(knex as never, books, '')).rejects.toThrow(
          'Expected a Knex 3 query builder',
        );
      });

      test('wrapIdentifier applies, and postProcessResponse does not', async () => {
        const upperKeys = (row: object) =>
          Object.fromEntries(Object.entries(row).map(([key, cell]) => [key.toUpperCase(), cell]));
        const mapped = connect({
          wrapIdentifier: (name, wrap) =>
            wrap(name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)),
          postProcessResponse: (result) =>
            Array.isArray(result) ? result.map(upperKeys) : upperKeys(result),
        });
        onTestFinished(() => mapped.destroy());
        const links = defineResource({
          table: 'bookTags',
          fields: { id: 'integer', tagId: 'integer' },
        });
        const source = (from: Knex) => from('bookTags').where('bookId', 2);
        const page = (from: Knex) => paginate(source(from), links, 'filter=tagId gt 1');
        expect((await page(mapped)).data).toEqual([{ id: 5, tagId: 4 }]);
        expect((await mapped.transaction(page)).data).toEqual([{ id: 5, tagId: 4 }]);
        expect(await applyFilter(source(mapped).select('id'), links, 'sort=-tagId')).toEqual([
          { ID: 5 },
          { ID: 4 },
        ]);
      });

      test('explain gives each statement with its plan', async () => {
        const { statements } = await explain(ofTeams(knex), books, 'include=tags');
        expect(
          statements.map(({ params, plan }) => [params.includes('B'), plan.length > 0]),
        ).toEqual([
          [true, true],
          [false, true],
        ]);
      });
    },
  );
});

function inMemory() {
  const knex = knexFactory({
    client: 'better-sqlite3',
    connection: { filename: ':memory:' },
    useNullAsDefault: true,
  });
  onTestFinished(() => knex.destroy());
  return knex;
}

test('on SQLite, matches works in a stream that is the first use of its connection', async () => {
  const knex = inMemory();
  await knex.schema.createTable('words', (table) => {
    table.integer('id');
    table.text('word');
  });
  await knex('words').insert([
    { id: 1, word: 'ab' },
    { id: 2, word: 'cd' },
  ]);
  const words = defineResource({
    table: 'words',
    fields: { id: 'integer', word: { type: 'string', capabilities: ['matches'] } },
  });
  const stream = applyFilter(knex('words'), words, "filter=word matches 'c.'").stream();
  expect(await stream.toArray()).toEqual([{ id: 2, word: 'cd' }]);
});

test('on SQLite, a request that comes again sees new rows and a table that was made anew', async () => {
  const knex = inMemory();
  const words = defineResource({ table: 'words', fields: { id: 'integer', word: 'string' } });
  const request = async (): Promise<unknown> => (await paginate(knex('words'), words, '')).data;
  await knex.raw('CREATE TABLE words (id integer, word text)');
  expect(await request()).toEqual([]);
  await knex('words').insert({ id: 1, word: 'ab' });
  expect(await request()).toEqual([{ id: 1, word: 'ab' }]);
  await knex.raw('DROP TABLE words');
  await knex.raw('CREATE TABLE words (word text, length integer, id integer)');
  await knex('words').insert({ id: 2, word: 'cd' });
  expect(await request()).toEqual([{ id: 2, word: 'cd' }]);
});

test('on SQLite, the application still gets objects, even from a statement that a request ran', async () => {
  const knex = inMemory();
  await knex.raw('CREATE TABLE words (id integer)');
  await knex('words').insert({ id: 1 });
  const texts: string[] = [];
  knex.on('query', ({ sql }) => texts.push(sql));
  await paginate(knex('words'), defineResource({ table: 'words', fields: { id: 'integer' } }), '');
  expect(await knex.raw(texts.at(-1) as string)).toEqual([expect.objectContaining({ fsc0: 1 })]);
});

test.each(['notes.id', 'notes.*'])(
  'on SQLite, a union of %s with a right join keeps the conditions of its other branch',
  async (selected) => {
    const knex = inMemory();
    await knex.raw('CREATE TABLE notes (id integer PRIMARY KEY, tenant integer, grade integer)');
    await knex.raw('CREATE TABLE members (tenant integer, team integer)');
    await knex.raw(
      'INSERT INTO notes VALUES (1, 1, 1), (2, 1, 2), (3, 2, 1), (4, 2, 3), (5, 2, 9)',
    );
    await knex.raw('INSERT INTO members VALUES (1, 10), (2, 20)');
    const ofTeam = knex('notes')
      .select(selected)
      .joinRaw('NATURAL JOIN members')
      .where({ team: 10, grade: 1 })
      .orWhere('notes.id', 4);
    const best = knex('notes')
      .select(selected)
      .rightJoin('members', 'members.tenant', 'notes.tenant')
      .where('grade', 9);
    const notes = defineResource({ table: 'notes', fields: { id: 'integer' } });
    const page = await paginate(ofTeam.unionAll(best), notes, 'count=true');
    expect(page.data).toEqual([{ id: 1 }, { id: 4 }, { id: 5 }]);
    expect(page.page.total).toBe(3);

    // The filter, too, could be lost in one branch.
    const whole = knex('notes').select(selected).unionAll(best);
    const rows = await applyFilter(whole, notes, 'filter=id ne 2', { paging: false });
    expect(idsOf(rows).sort()).toEqual([1, 3, 4, 5, 5]);
  },
);
