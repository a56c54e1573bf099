import { isAvailable } from '@filterspec/conformance/databases';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { AVAILABLE, databaseWith, jsonFile } from './cli.js';
import { inspect, inspectNew } from './inspect.js';

const refers = (columns, target) => `FOREIGN KEY (${columns}) REFERENCES ${target}`;

describe.each(AVAILABLE)('keys and relations on %s', (engine) => {
  let url = '';
  let drop = async () => {};
  beforeAll(async () => {
    ({ url, drop } = await databaseWith(engine, [
      `CREATE TABLE person (id int PRIMARY KEY, name varchar(9), boss int, "MentorId" int,
        ${refers('boss', 'person (id)')}, ${refers('"MentorId"', 'person (id)')})`,
      'CREATE TABLE shelf (room int, place int, label varchar(9), PRIMARY KEY (place, room))',
      `CREATE TABLE book (id int PRIMARY KEY, author_id int, author varchar(9), room int, place int,
        ${refers('author_id', 'person (id)')}, ${refers('place, room', 'shelf (place, room)')})`,
      'CREATE TABLE tag (code varchar(9) NOT NULL UNIQUE)',
      `CREATE TABLE book_tag (book_id int, tag_id varchar(9), ${refers('book_id', 'book (id)')}, ${refers('tag_id', 'tag (code)')})`,
      `CREATE TABLE friend (a_id int, b_id int, PRIMARY KEY (a_id, b_id), ${refers('a_id', 'person (id)')}, ${refers('b_id', 'person (id)')})`,
      'CREATE TABLE log (line varchar(9))',
      'CREATE VIEW names AS SELECT id, name FROM person',
      'CREATE TABLE "log as l" ("a.b" int PRIMARY KEY, "why?" varchar(9), "size[0]" int, "é :x" int, "__proto__" int)',
      "INSERT INTO person VALUES (1, 'Ann', NULL, NULL), (2, 'Bo', 1, NULL), (3, 'Cy', 1, 2)",
      "INSERT INTO shelf VALUES (1, 2, 'left'), (2, 1, 'right')",
      "INSERT INTO book VALUES (1, 2, 'pen', 1, 2), (2, 3, NULL, 2, 1)",
      "INSERT INTO tag VALUES ('new'), ('old')",
      "INSERT INTO book_tag VALUES (2, 'old')",
      'INSERT INTO friend VALUES (1, 3)',
      "INSERT INTO log VALUES ('same'), ('same')",
      `INSERT INTO "log as l" VALUES (1, 'so', 2, 3, 4)`,
    ]));
  });
  afterAll(() => drop());

  test('relations have the documented names', () =>
    inspect(url, {}, ({ relations }) => {
      expect(relations('person')).toEqual([
        'Mentor',
        'book',
        'friend_by_a_id',
        'friend_by_b_id',
        'person_by_MentorId',
        'person_by_boss',
        'person_through_friend_a_id',
        'person_through_friend_b_id',
        'person_via_boss',
      ]);
      expect(relations('book').filter((name) => name !== 'book_tag')).toEqual([
        'person_via_author_id',
        'tag',
        'shelf',
      ]);
    }));

  test.each([
    ['person', 'Mentor.name eq Bo', [3]],
    ['person', 'person_via_boss.name eq Ann', [2, 3]],
    ['person', 'count(person_by_boss) eq 2', [1]],
    ['person', 'person_through_friend_b_id.name eq Cy', [1]],
    ['person', 'book.shelf.label eq left', [2]],
    ['book', 'tag.code eq old', [2]],
  ])('%s where %s', (table, filter, ids) =>
    inspect(url, {}, async ({ rows }) =>
      expect((await rows(table, { filter })).map(({ id }) => id)).toEqual(ids),
    ),
  );

  test('a composite key keeps its own order', () =>
    inspect(url, {}, async ({ rows }) =>
      expect(await rows('shelf', { select: 'label' })).toEqual([
        { label: 'right' },
        { label: 'left' },
      ]),
    ));

  test('what has no key is left out, unless SQLite has a rowid or the config gives one', async () => {
    await inspect(url, {}, async ({ resources, notes, page, rows }) => {
      expect(notes).toContain(
        'The table "names" is left out: it has no usable key. Give it a "key" in a config file.',
      );
      expect(resources.has('log')).toBe(engine === 'sqlite');
      if (engine !== 'sqlite') {
        return;
      }
      const first = await page('log', { limit: 1 });
      expect(await rows('log', { after: first.page.next })).toEqual([{ rowid: 2, line: 'same' }]);
    });
    await inspect(
      url,
      { config: jsonFile({ tables: { names: { key: 'id' } } }) },
      async ({ rows }) => expect(await rows('names', { q: 'BO' })).toEqual([{ id: 2, name: 'Bo' }]),
    );
  });

  test('odd names work', () =>
    inspect(url, {}, async ({ rows, notes }) => {
      const input = { filter: '`why?` eq so and `size[0]` eq 2', sort: '`é :x`', q: 'S' };
      expect(await rows('log as l', input)).toEqual([
        { 'a.b': 1, 'why?': 'so', 'size[0]': 2, 'é :x': 3 },
      ]);
      expect(notes).toContain(
        'The column "__proto__" of "log as l" is left out: its name is reserved.',
      );
    }));

  test('a table that is left out cannot be reached, even as a link table, and nothing is renamed', () =>
    inspect(url, { tables: ['book', 'tag', 'person'] }, async ({ relations, rows }) => {
      expect(relations('book')).toEqual(['person_via_author_id']);
      await expect(rows('book', { filter: 'shelf.label eq left' })).rejects.toMatchObject({
        code: 'unknown_field',
      });
    }));

  test('the connection cannot write', () =>
    inspect(url, {}, async ({ db }) => {
      await expect(db('log').delete()).rejects.toThrow(/read.?only/i);
      await expect(db.raw('DROP TABLE log')).rejects.toThrow(/read.?only/i);
    }));
});

test('SQLite: foreign keys in another case, without columns, or to nowhere; a view of a dropped table', () =>
  inspectNew(
    'sqlite',
    [
      'CREATE TABLE Parent (Id INTEGER PRIMARY KEY)',
      'CREATE TABLE kid (id INTEGER PRIMARY KEY, a_id REFERENCES PARENT, b_id INT REFERENCES parent (ID), c_id INT REFERENCES gone)',
      'CREATE VIEW broken AS SELECT * FROM gone',
    ],
    ({ relations, resources }) => {
      expect(relations('kid')).toEqual(['a', 'b']);
      expect([...resources.keys()]).toEqual(['Parent', 'kid']);
    },
  ));

describe.runIf(isAvailable('postgres'))('PostgreSQL', () => {
  test('passes on lengths, NOT NULL and a collation by code point; skips partitions and partial indexes', () =>
    inspectNew(
      'postgres',
      [
        'CREATE TABLE t (id int NOT NULL, a varchar(7) NOT NULL, b text COLLATE "C", c text) PARTITION BY RANGE (id)',
        'CREATE TABLE t_low PARTITION OF t FOR VALUES FROM (0) TO (9)',
        'CREATE UNIQUE INDEX i1 ON t (id) WHERE id > 5',
        'CREATE UNIQUE INDEX i2 ON t (a, id) INCLUDE (c)',
      ],
      ({ resources }) => {
        expect([...resources.keys()]).toEqual(['t']);
        expect(resources.get('t').definition.key).toEqual(['a', 'id']);
        expect([...resources.get('t').fields.values()].slice(1)).toMatchObject([
          { length: 7, nullable: false, collation: undefined },
          { nullable: true, collation: 'database' },
          { collation: undefined },
        ]);
      },
    ));

  test('offers only what the role may read', async () => {
    const database = await databaseWith('postgres', [
      'CREATE TABLE a (id int PRIMARY KEY); CREATE TABLE closed (id int PRIMARY KEY)',
      'CREATE TABLE b (id int PRIMARY KEY, a_id int REFERENCES a); INSERT INTO b VALUES (1)',
      // A built-in role, so that none is left behind on a shared server.
      'GRANT SELECT ON a TO pg_read_all_settings; GRANT SELECT (id) ON b TO pg_read_all_settings',
    ]);
    onTestFinished(() => database.drop());
    const url = new URL(database.url);
    url.searchParams.set('options', '-c role=pg_read_all_settings');
    await inspect(url.href, {}, async ({ resources, relations, rows }) =>
      expect([[...resources.keys()], relations('a'), await rows('b')]).toEqual([
        ['a', 'b'],
        [],
        [{ id: 1 }],
      ]),
    );
  });

  test('--schema reads that schema alone', () =>
    inspectNew(
      'postgres',
      [
        'CREATE SCHEMA "My Shop"; CREATE TABLE "My Shop".t (id int PRIMARY KEY); INSERT INTO "My Shop".t VALUES (7)',
        'CREATE TABLE t (id int PRIMARY KEY); CREATE TABLE u (id int PRIMARY KEY)',
      ],
      async ({ resources, rows }) =>
        expect([[...resources.keys()], await rows('t')]).toEqual([['t'], [{ id: 7 }]]),
      { schema: 'My Shop' },
    ));
});

test.runIf(isAvailable('mysql'))(
  'MySQL: an unsigned counter, and what refers to it, stay integers',
  () =>
    inspectNew(
      'mysql',
      [
        `CREATE TABLE t (id bigint unsigned AUTO_INCREMENT PRIMARY KEY, up_id bigint unsigned, ${refers('up_id', 't (id)')})`,
        'INSERT INTO t VALUES (1, NULL), (2, 1)',
      ],
      async ({ rows }) =>
        expect(await rows('t', { filter: 'up.id eq 1' })).toEqual([{ id: 2, up_id: 1 }]),
    ),
);
