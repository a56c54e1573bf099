import { isAvailable } from '@filterspec/conformance/databases';
import { describe, expect, onTestFinished, test } from 'vitest';
import { AVAILABLE, databaseWith, jsonFile, run, useDatabases } from './cli.js';
import { inspect, inspectNew } from './inspect.js';

const refers = (column, table) => `FOREIGN KEY (${column}) REFERENCES ${table} (id)`;
const ids = (rows) => rows.map(({ id }) => id);

const databases = useDatabases([
  'CREATE TABLE film (id int PRIMARY KEY, title varchar(9))',
  'CREATE TABLE store (id int PRIMARY KEY)',
  'CREATE TABLE actor (id int PRIMARY KEY)',
  'CREATE TABLE tag (id int PRIMARY KEY)',
  `CREATE TABLE inventory (inventory_id int PRIMARY KEY, film_id int, store_id int,
    sold_at timestamp NULL, ${refers('film_id', 'film')}, ${refers('store_id', 'store')})`,
  `CREATE TABLE film_actor (film_id int, actor_id int, last_update timestamp NULL,
    PRIMARY KEY (film_id, actor_id), ${refers('film_id', 'film')}, ${refers('actor_id', 'actor')})`,
  `CREATE TABLE film_tag (film_id int, tag_id int,
    ${refers('film_id', 'film')}, ${refers('tag_id', 'tag')})`,
  `CREATE TABLE vote (id int PRIMARY KEY, film_id int, tag_id int,
    ${refers('film_id', 'film')}, ${refers('tag_id', 'tag')})`,
  `CREATE TABLE sale (id int PRIMARY KEY, actor_id int, store_id int, quantity int,
    ${refers('actor_id', 'actor')}, ${refers('store_id', 'store')})`,
  // As in WordPress, nothing declares how these belong together.
  'CREATE TABLE users (id int PRIMARY KEY, login varchar(9))',
  'CREATE TABLE posts (id int PRIMARY KEY, post_author bigint)',
  'CREATE TABLE terms (id int PRIMARY KEY)',
  'CREATE TABLE filed (object_id int, term_id int, term_order int)',
  'CREATE VIEW bylines AS SELECT post_author FROM posts',
  "INSERT INTO film VALUES (1, 'a'), (2, 'b')",
  ...['store', 'actor', 'tag', 'terms'].map((table) => `INSERT INTO ${table} VALUES (1), (2)`),
  `INSERT INTO inventory VALUES (1, 1, 1, NULL), (2, 1, 1, NULL), (3, 1, 2, '2024-03-10 00:00:00'),
    (4, 2, 2, NULL)`,
  'INSERT INTO film_actor VALUES (2, 1, NULL)',
  'INSERT INTO film_tag VALUES (1, 1), (1, 1), (2, 2)',
  "INSERT INTO users VALUES (1, 'ann'), (2, 'bo')",
  'INSERT INTO posts VALUES (1, 2), (2, 0), (3, 2)',
  'INSERT INTO filed VALUES (1, 2, 0), (1, 2, 1), (3, 1, 0)',
]);

const CASELESS = { sqlite: 'text COLLATE NOCASE', postgres: 'citext', mysql: 'varchar(2)' };
const BYTES = { sqlite: 'blob', postgres: 'bytea', mysql: 'binary(16)' };

test.each(AVAILABLE)('on %s, a foreign key joins as its constraint does', async (engine) => {
  const uuid = 'a1111111-2222-4333-8444-5555555555ee';
  const digits = uuid.replaceAll('-', '');
  const bytes = engine === 'postgres' ? `'\\x${digits}'` : `X'${digits}'`;
  const statements = [
    ...(engine === 'postgres' ? ['CREATE EXTENSION citext'] : []),
    `CREATE TABLE land (id ${CASELESS[engine]} PRIMARY KEY, token ${BYTES[engine]})`,
    `CREATE TABLE town (id int PRIMARY KEY, land_id ${CASELESS[engine]}, ${refers('land_id', 'land')})`,
    `INSERT INTO land VALUES ('US', ${bytes})`,
    "INSERT INTO town VALUES (1, 'us'), (2, 'US')",
  ];
  const config = jsonFile({
    tables: { land: { columns: { token: { type: 'uuid' } } }, town: {} },
    relations: { land: { exact: { many: 'town', on: { id: 'land_id' } } } },
  });
  const check = async ({ rows }) => {
    const filter = `token eq '${uuid}' and count(town) eq 2`;
    expect(await rows('land', { filter, select: 'token,town.id,exact.id' })).toEqual([
      { token: uuid, town: [{ id: 1 }, { id: 2 }], exact: [{ id: 2 }] },
    ]);
  };
  await inspectNew(engine, statements, check, { config });
});

// On SQLite such a table has a rowid, and is served.
test.each(AVAILABLE.filter((engine) => engine !== 'sqlite'))(
  'on %s, a link table that is left out for want of a key shows no pairs until it is named',
  async (engine) => {
    const statements = [
      'CREATE TABLE film (id int PRIMARY KEY)',
      'CREATE TABLE tag (id int PRIMARY KEY)',
      `CREATE TABLE tagged (film_id int, tag_id int, created_at timestamp NULL,
        ${refers('film_id', 'film')}, ${refers('tag_id', 'tag')})`,
    ];
    await inspectNew(engine, statements, ({ relations }) => expect(relations('film')).toEqual([]));
    const config = jsonFile({ tables: { tagged: {} }, otherTables: true });
    const isLinked = ({ relations }) => expect(relations('film')).toContain('tag');
    await inspectNew(engine, statements, isLinked, { config });
  },
);

describe.each(AVAILABLE)('on %s', (engine) => {
  const open = (config, check, options = {}) =>
    inspect(databases[engine].url, { config: jsonFile(config), ...options }, check);
  const withOptions = (tables, check) => open({ tables, otherTables: true }, check);

  describe('a link table with an id or timestamps', () => {
    test('gives a many-to-many, which takes no name from another', () =>
      open({}, async ({ relations, rows }) => {
        expect(relations('film').filter((name) => name !== 'film_tag')).toEqual([
          'film_actor',
          'inventory',
          'vote',
          'tag',
          'actor',
          'store',
          'tag_through_vote',
        ]);
        expect(relations('actor')).not.toContain('store');
        expect(ids(await rows('film', 'filter=actor.id eq 1'))).toEqual([2]);
        expect(ids(await rows('film', 'filter=tag.id eq 1'))).toEqual([1]);
      }));

    test('gives a row once for a pair that stands twice', () =>
      open({}, async ({ rows }) => {
        const input = 'filter=count(store) eq 2 and count(tag) eq 1&select=store,tag';
        expect(await rows('film', input)).toEqual([
          { store: [{ id: 1 }, { id: 2 }], tag: [{ id: 1 }] },
        ]);
        expect(await rows('inventory')).toHaveLength(4);
      }));

    test('keeps its guard', () =>
      withOptions(
        { inventory: { guard: 'sold_at is null' }, film_tag: { guard: 'tag_id ne 1' } },
        async ({ rows }) => {
          expect(ids(await rows('film', 'filter=store.id eq 2'))).toEqual([2]);
          expect(await rows('film', 'select=store,tag&limit=1')).toEqual([
            { store: [{ id: 1 }], tag: [] },
          ]);
        },
      ));

    test('opens no way that the config has closed', async () => {
      const isOpen = async (config, options = {}) => {
        let isVisible = false;
        const check = ({ resources }) => {
          isVisible = resources.get('film').relations.get('store')?.hidden === false;
        };
        await open(config, check, options);
        return isVisible;
      };
      const only = (tables) => ({ tables, otherTables: true });
      expect(await isOpen({}, { tables: ['film', 'store'] })).toBe(false);
      expect(await isOpen({ tables: { film: {}, store: {} } })).toBe(false);
      expect(await isOpen(only({ film: { relations: ['inventory'] } }))).toBe(false);
      expect(await isOpen(only({ inventory: { relations: ['film'] } }))).toBe(false);
      expect(await isOpen(only({ inventory: { relations: ['store'] } }))).toBe(true);
    });
  });

  test('a guard that names a bare link table’s relation keeps hiding its rows', () =>
    withOptions(
      { film: { guard: 'tag none (id eq 1)' }, film_tag: { guard: 'tag_id ne 1' } },
      async ({ rows }) => expect(ids(await rows('film'))).toEqual([2]),
    ));

  describe('declared relations', () => {
    const through = { table: 'filed', from: { id: 'object_id' }, to: { term_id: 'id' } };
    const relations = {
      posts: {
        author: { one: 'users', on: { post_author: 'id' } },
        terms: { many: 'terms', through },
        term: { one: 'terms', through },
      },
      users: { bylines: { many: 'bylines', on: { id: 'post_author' } } },
    };

    test('work, and hide no table', () =>
      open({ relations }, async ({ rows, resources }) => {
        expect(resources.has('film')).toBe(true);
        expect(ids(await rows('posts', 'filter=author.login eq bo'))).toEqual([1, 3]);
        expect(ids(await rows('users', 'filter=count(bylines) eq 2'))).toEqual([2]);
        expect(await rows('posts', 'select=author.login,terms&sort=term.id')).toEqual([
          { author: { login: 'bo' }, terms: [{ id: 1 }] },
          { author: { login: 'bo' }, terms: [{ id: 2 }] },
          { author: null, terms: [] },
        ]);
      }));

    test('can serve a guard while they are hidden', () => {
      const tables = { posts: { guard: 'author.login eq bo', relations: ['terms'] } };
      return open({ relations, tables, otherTables: true }, async ({ rows }) => {
        expect(ids(await rows('posts'))).toEqual([1, 3]);
        await expect(rows('posts', 'include=author')).rejects.toThrow(/no field "author"/);
      });
    });

    test('do not reach a table that is left out', () =>
      open({ relations, tables: { posts: {}, terms: {} } }, ({ notes }) =>
        expect(notes).toEqual([
          'The relation "author" of "posts" is left out: the table "users" is not offered.',
          'The relation "terms" of "posts" is left out: the table "filed" is not offered.',
          'The relation "term" of "posts" is left out: the table "filed" is not offered.',
        ]),
      ));
  });
});

test.each([
  [{ author: { one: 'user', on: { id: 'id' } } }, /no table "user"\. Did you mean "users"/],
  [{ author: { one: 'users', on: { author: 'id' } } }, /no column "author" in "posts"/],
  [{ author: { one: 'users', many: 'users', on: { id: 'id' } } }, /either "one" or "many"/],
  [{ author: { one: 'users' } }, /posts\.author: Expected either "on" or "through"/],
  [{ author: { one: 'users', on: {} } }, /at least one pair/],
  [{ post_author: { one: 'users', on: { id: 'id' } } }, /has the name of a column/],
])('a fault in a declared relation is named: %#', async (posts, message) => {
  const config = jsonFile({ relations: { posts } });
  await expect(inspect(databases.sqlite.url, { config }, () => {})).rejects.toThrow(message);
});

test('a guard that counts the pairs of a bare link table keeps counting a repeated one', () => {
  const statements = [
    'CREATE TABLE post (id int PRIMARY KEY)',
    'CREATE TABLE tag (id int PRIMARY KEY)',
    'CREATE TABLE post_tag (post_id int REFERENCES post (id), tag_id int REFERENCES tag (id))',
    'INSERT INTO post VALUES (1), (2)',
    'INSERT INTO tag VALUES (1)',
    'INSERT INTO post_tag VALUES (1, 1), (1, 1), (2, 1)',
  ];
  const config = jsonFile({ tables: { post: { guard: 'count(tag) lt 2' } }, otherTables: true });
  const check = async ({ rows }) => expect(await rows('post')).toEqual([{ id: 2 }]);
  return inspectNew('sqlite', statements, check, { config });
});

test('SQLite: a foreign key without columns does not lead to a unique index', async () => {
  const database = await databaseWith('sqlite', [
    'CREATE TABLE team (code int NOT NULL UNIQUE)',
    'CREATE TABLE player (id INTEGER PRIMARY KEY, team_id int REFERENCES team)',
  ]);
  onTestFinished(() => database.drop());
  await inspect(database.url, {}, async ({ rows, notes }) => {
    await expect(rows('player', 'include=team')).rejects.toThrow(/no field "team"/);
    await expect(rows('team', 'include=player')).rejects.toThrow(/no field "player"/);
    expect(notes).toEqual([expect.stringMatching(/"team" of "player".*has no primary key/)]);
  });
  const config = jsonFile({ tables: { team: {}, player: { relations: ['team'] } } });
  await inspect(database.url, { config }, async ({ rows }) =>
    expect(await rows('player', 'include=team')).toEqual([]),
  );
});

describe.runIf(isAvailable('postgres'))('several schemas', () => {
  const schemas = useDatabases(
    [
      'CREATE SCHEMA sales; CREATE SCHEMA "H R"; CREATE SCHEMA audit; CREATE SCHEMA "a,b"',
      'CREATE TABLE "H R".person (id int PRIMARY KEY, name text)',
      'CREATE TABLE "H R".note (id int PRIMARY KEY, person_id int REFERENCES "H R".person)',
      'CREATE VIEW audit."why?" AS SELECT 1 AS n',
      'CREATE TABLE audit.run (id int PRIMARY KEY); CREATE TABLE "a,b".t (id int PRIMARY KEY)',
      `CREATE TABLE sales.deal (id int PRIMARY KEY, seller_id int REFERENCES "H R".person,
        run_id int REFERENCES audit.run)`,
      'CREATE TABLE sales.note (id int PRIMARY KEY, person_id int REFERENCES "H R".person, n int)',
      `CREATE TABLE "H R".help (id int PRIMARY KEY, deal_id int REFERENCES sales.deal,
        person_id int REFERENCES "H R".person)`,
      `INSERT INTO "H R".person VALUES (1, 'Ann'); INSERT INTO sales.deal VALUES (5, 1), (6, NULL);
        INSERT INTO "H R".note VALUES (7, 1); INSERT INTO sales.note VALUES (8, 1);
        INSERT INTO "H R".help VALUES (1, 6, 1)`,
    ],
    ['postgres'],
  );
  const open = (schema, check, options = {}) =>
    inspect(schemas.postgres.url, { schema, ...options }, check);

  test('keep their foreign keys, and tell tables of one name apart', () =>
    open('sales, H R', async ({ resources, rows, notes }) => {
      expect([...resources.keys()]).toEqual(['H R.note', 'deal', 'help', 'person', 'sales.note']);
      expect(ids(await rows('deal', 'filter=seller.name eq Ann'))).toEqual([5]);
      expect(ids(await rows('deal', 'filter=person.name eq Ann'))).toEqual([6]);
      expect(ids(await rows('H R.note'))).toEqual([7]);
      expect(await rows('person', 'select=sales_note.id,`H R_note`.id')).toEqual([
        { sales_note: [{ id: 8 }], 'H R_note': [{ id: 7 }] },
      ]);
      expect(notes).toEqual([
        'The foreign key "run_id" of "deal" gives no relation: it leads to "run" in the schema "audit", which is not read.',
      ]);
    }));

  test('a name that does not say which is meant is refused', async () => {
    await expect(open('sales,H R', () => {}, { tables: ['note'] })).rejects.toThrow(
      'There is no table "note". Did you mean "H R.note" or "sales.note"?',
    );
    await expect(open('sales,audti', () => {})).rejects.toThrow(/no schema "audti".*"audit"/);
  });

  test('a command can name any table with its schema', async () => {
    const options = ['--schema', 'sales,audit', '--tables', 'audit.why?'];
    const { stdout } = await run('query', schemas.postgres.url, 'audit.why?', 'n eq 1', ...options);
    expect(stdout).toBe('n\n-\n1\n');
  });

  test('one whose name has a comma is still found', () =>
    open('a,b', ({ resources }) => expect([...resources.keys()]).toEqual(['t'])));
});

test.runIf(isAvailable('mysql'))('MySQL: a foreign key to another database is noted', async () => {
  const other = await databaseWith('mysql', ['CREATE TABLE far (id int PRIMARY KEY)']);
  onTestFinished(() => other.drop());
  const name = new URL(other.url).pathname.slice(1);
  await inspectNew(
    'mysql',
    [`CREATE TABLE near (id int PRIMARY KEY, far_id int, ${refers('far_id', `${name}.far`)})`],
    ({ notes }) =>
      expect(notes).toEqual([expect.stringContaining(`"far" in the schema "${name}"`)]),
  );
});
