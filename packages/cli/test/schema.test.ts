import { isAvailable } from '@filterspec/conformance/databases';
import { paginate } from '@filterspec/knex';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { rowsOf } from '../src/database/connect.js';
import { withDatabase } from '../src/database/open.js';
import { AVAILABLE, databaseWith, jsonFile } from './cli.js';

function inspect(url, options, check) {
  return withDatabase(url, options, ({ db, resources, omissions }) =>
    check({
      db,
      resources,
      notes: omissions.map(({ message }) => message),
      relations: (table) => [...resources.get(table).relations.keys()],
      page: (table, input = {}) => paginate(rowsOf(db, table), resources.get(table), input),
      rows: async (table, input = {}) => (await paginate(rowsOf(db, table), resources.get(table), input)).data,
    }),
  );
}

async function inspectNew(engine, statements, check, options = {}) {
  const database = await databaseWith(engine, statements);
  onTestFinished(() => database.drop());
  await inspect(database.url, options, check);
}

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
      expect(relations('book').filter((name) => name !== 'book_tag')).toEqual(['person_via_author_id', 'tag', 'shelf']);
    }));

  test.each([
    ['person', 'Mentor.name eq Bo', [3]],
    ['person', 'person_via_boss.name eq Ann', [2, 3]],
    ['person', 'count(person_by_boss) eq 2', [1]],
    ['person', 'person_through_friend_b_id.name eq Cy', [1]],
    ['person', 'book.shelf.label eq left', [2]],
    ['book', 'tag.code eq old', [2]],
  ])('%s where %s', (table, filter, ids) =>
    inspect(url, {}, async ({ rows }) => expect((await rows(table, { filter })).map(({ id }) => id)).toEqual(ids)),
  );

  test('a composite key keeps its own order', () =>
    inspect(url, {}, async ({ rows }) =>
      expect(await rows('shelf', { select: 'label' })).toEqual([{ label: 'right' }, { label: 'left' }]),
    ));

  test('what has no key is left out, unless SQLite has a rowid or the config gives one', async () => {
    await inspect(url, {}, async ({ resources, notes, page, rows }) => {
      expect(notes).toContain('The table "names" is left out: it has no usable key. Give it a "key" in a config file.');
      expect(resources.has('log')).toBe(engine === 'sqlite');
      if (engine !== 'sqlite') return;
      const first = await page('log', { limit: 1 });
      expect(await rows('log', { after: first.page.next })).toEqual([{ rowid: 2, line: 'same' }]);
    });
    await inspect(url, { config: jsonFile({ tables: { names: { key: 'id' } } }) }, async ({ rows }) =>
      expect(await rows('names', { q: 'BO' })).toEqual([{ id: 2, name: 'Bo' }]),
    );
  });

  test('odd names work', () =>
    inspect(url, {}, async ({ rows, notes }) => {
      const input = { filter: '`why?` eq so and `size[0]` eq 2', sort: '`é :x`', q: 'S' };
      expect(await rows('log as l', input)).toEqual([{ 'a.b': 1, 'why?': 'so', 'size[0]': 2, 'é :x': 3 }]);
      expect(notes).toContain('The column "__proto__" of "log as l" is left out: its name is reserved.');
    }));

  test('a table that is left out cannot be reached, even as a link table, and nothing is renamed', () =>
    inspect(url, { tables: ['book', 'tag', 'person'] }, async ({ relations, rows }) => {
      expect(relations('book')).toEqual(['person_via_author_id']);
      await expect(rows('book', { filter: 'shelf.label eq left' })).rejects.toMatchObject({ code: 'unknown_field' });
    }));

  test('the connection cannot write', () =>
    inspect(url, {}, async ({ db }) => {
      await expect(db('log').delete()).rejects.toThrow(/read.?only/i);
      await expect(db.raw('DROP TABLE log')).rejects.toThrow(/read.?only/i);
    }));
});

const UUID = '123e4567-e89b-12d3-a456-426614174000';

/** A declared type, a stored value, the value in a response, and a condition that holds for it alone. */
const COLUMNS = {
  sqlite: [
    ['UNSIGNED BIG INT', '9007199254740993', '9007199254740993', 'eq 9007199254740993'],
    ['NVARCHAR(2)', "'longer'", 'longer', 'icontains ONG'],
    ['DOUBLE PRECISION', '0.1', 0.1, 'eq 0.1'],
    ['NUMERIC(10, 2)', '1.5', '1.50', 'eq 1.5'],
    ['BOOLEAN', '1', true, 'eq true'],
    ['TINYINT(1)', '0', false, 'eq false'],
    ['DATETIME', "'2024-03-10 23:30:00'", '2024-03-10T23:30:00.000Z', 'eq 2024-03-10'],
    ['TIMESTAMP', '1710113400000', '2024-03-10T23:30:00.000Z', 'eq 2024-03-10'],
    ['DATE', "'2024-03-10 00:00:00'", '2024-03-10', 'eq 2024-03-10'],
    ['JSON', `'{"a": 1}'`, { a: 1 }, 'has key a'],
    ['TIME', "'12:30:00'", '12:30:00', "gt '12:00'"],
    ['BLOB'],
    ['POINT'],
    [''],
  ],
  postgres: [
    ['bigint', '9007199254740993', '9007199254740993', 'eq 9007199254740993'],
    ['real', '0.1', 0.1, 'eq 0.1'],
    ['numeric(10, 2)', '1.5', '1.50', 'eq 1.5'],
    ['numeric(5, -2)', '1200', '1200', 'eq 1200'],
    ['price', '1.5', '1.500', 'eq 1.5'],
    ['char(4)', "'ab'", 'ab', 'eq ab'],
    ['citext', "'Ab'", 'Ab', 'lt a'],
    ['text COLLATE "C"', "'Ab'", 'Ab', 'lt a'],
    ['mood', "'it''s'", "it's", `eq "it's"`],
    ['uuid', `'${UUID}'`, UUID, `eq '${UUID.toUpperCase()}'`],
    ['boolean', 'true', true, 'eq true'],
    ['date', "'2024-03-10'", '2024-03-10', 'eq 2024-03-10'],
    ['timestamp', "'2024-03-10 23:30:00.000001'", '2024-03-10T23:30:00.000001Z', 'eq 2024-03-10'],
    ['timestamptz', "'2024-03-11 01:30+02'", '2024-03-10T23:30:00.000Z', 'eq 2024-03-10'],
    ['time', "'12:30'", '12:30:00', "gt '12:00'"],
    ['cidr', "'10.0.0.0/8'", '10.0.0.0/8', "eq '10.0.0.0/8'"],
    ['json', `'{"a": 1}'`, { a: 1 }, 'has key a'],
    ['varchar(3)[]', "'{a,b}'", ['a', 'b'], 'has b'],
    ['int[]', "'{70000}'", [70000], 'has any (70000, 9000000000)'],
    ['mood[]', "'{calm}'", ['calm'], 'has calm'],
    ['labels', "'{a}'", ['a'], 'has a'],
    ['bytea'],
    ['point'],
    ['int[][]'],
    ['numeric[]'],
  ],
  mysql: [
    ['bigint unsigned', '18446744073709551615', '18446744073709551615', 'eq 18446744073709551615'],
    ['int unsigned', '4294967295', 4294967295, 'gt -1'],
    ['int(5) zerofill', '42', 42, 'eq 42'],
    ['tinyint(1)', '1', true, 'eq true'],
    ['bit(1)', '0', false, 'eq false'],
    ['float', '0.1', 0.1, 'eq 0.1'],
    ['decimal(10, 2)', '1.5', '1.50', 'eq 1.5'],
    ['varchar(9) CHARACTER SET latin1', "'É'", 'É', "ieq é and c ne '😀'"],
    ["enum('it''s', 'a\\\\b,c')", "'a\\\\b,c'", 'a\\b,c', `in ("it's", 'a\\b,c')`],
    ["set('b', 'a')", "'a,b'", 'b,a', 'contains a'],
    ['year', '1970', 1970, 'gt 99'],
    ['date', "'2024-03-10'", '2024-03-10', 'eq 2024-03-10'],
    ['datetime(6)', "'2024-03-10 23:30:00.000001'", '2024-03-10T23:30:00.000001Z', 'eq 2024-03-10'],
    ['timestamp NULL', 'FROM_UNIXTIME(1710113400)', '2024-03-10T23:30:00.000Z', 'eq 2024-03-10'],
    ['time', "'12:30'", '12:30:00', "gt '12:00'"],
    ['json', "JSON_OBJECT('a', 1)", { a: 1 }, 'has key a'],
    ['blob'],
    ['bit(8)'],
    ['point'],
  ],
};

const TYPES = {
  postgres: [
    'CREATE EXTENSION citext',
    "CREATE TYPE mood AS ENUM ('calm', 'it''s')",
    'CREATE DOMAIN amount AS numeric(9, 3)',
    'CREATE DOMAIN price AS amount',
    'CREATE DOMAIN labels AS text[]',
  ],
};

test.each(AVAILABLE)('each column type of %s is read and filtered, or reported', (engine) => {
  const columns = COLUMNS[engine];
  const tables = columns.flatMap(([declared, stored = 'NULL'], i) => [
    `CREATE TABLE t${i} (id int PRIMARY KEY, c ${declared})`,
    `INSERT INTO t${i} VALUES (1, ${stored}), (2, NULL)`,
  ]);
  const statements = [...(TYPES[engine] ?? []), ...tables];
  return inspectNew(engine, statements, async ({ rows, notes }) => {
    for (const [i, [declared, stored, value, condition]] of columns.entries()) {
      const isReported = notes.some((note) => note.startsWith(`The column "c" of "t${i}" is left out`));
      expect.soft(isReported, declared).toBe(stored === undefined);
      const found = await rows(`t${i}`, { filter: stored === undefined ? 'id eq 1' : `c ${condition}` });
      expect.soft(found, declared).toEqual([{ id: 1, c: value }]);
    }
  });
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
      expect([[...resources.keys()], relations('a'), await rows('b')]).toEqual([['a', 'b'], [], [{ id: 1 }]]),
    );
  });

  test('--schema reads that schema alone', () =>
    inspectNew(
      'postgres',
      [
        'CREATE SCHEMA "My Shop"; CREATE TABLE "My Shop".t (id int PRIMARY KEY); INSERT INTO "My Shop".t VALUES (7)',
        'CREATE TABLE t (id int PRIMARY KEY); CREATE TABLE u (id int PRIMARY KEY)',
      ],
      async ({ resources, rows }) => expect([[...resources.keys()], await rows('t')]).toEqual([['t'], [{ id: 7 }]]),
      { schema: 'My Shop' },
    ));
});

test.runIf(isAvailable('mysql'))('MySQL: an unsigned counter, and what refers to it, stay integers', () =>
  inspectNew(
    'mysql',
    [
      `CREATE TABLE t (id bigint unsigned AUTO_INCREMENT PRIMARY KEY, up_id bigint unsigned, ${refers('up_id', 't (id)')})`,
      'INSERT INTO t VALUES (1, NULL), (2, 1)',
    ],
    async ({ rows }) => expect(await rows('t', { filter: 'up.id eq 1' })).toEqual([{ id: 2, up_id: 1 }]),
  ),
);
