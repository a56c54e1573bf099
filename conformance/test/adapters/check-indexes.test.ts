// The indexes that `check` advises: each is created here, and must then appear in a request's plan.
import { defineResource, type Resource, type ResourceDefinition } from '@filterspec/core';
import { check, explain, paginate } from '@filterspec/knex';
import { expect, test } from 'vitest';
import { eachEngine, type Seed } from '../support/databases.js';

const DIGITS = Array.from({ length: 10 }, (_, digit) => `SELECT ${digit} AS d`).join(' UNION ALL ');

const seed: Seed = async (knex, engine) => {
  const statements = [
    `CREATE VIEW digits AS ${DIGITS}`,
    `CREATE TABLE posts (id integer PRIMARY KEY, author_id integer, title varchar(40) NOT NULL,
      score integer NOT NULL, votes integer, day date NOT NULL, body text, tenant integer NOT NULL)`,
    `INSERT INTO posts SELECT n, n % 1000, concat('t', n), 7 * n % 9973, n, '2024-03-10', n, n % 2
      FROM (SELECT a.d + 10 * b.d + 100 * c.d + 1000 * e.d AS n
        FROM digits a, digits b, digits c, digits e) AS numbers`,
    'CREATE TABLE authors (id integer PRIMARY KEY, code varchar(10))',
    "INSERT INTO authors VALUES (1, '1'), (2, '2')",
    'CREATE TABLE likes (author_id integer, post_id integer)',
    'INSERT INTO likes SELECT author_id, id FROM posts',
    'CREATE VIEW all_posts AS SELECT * FROM posts',
    'CREATE TABLE small (id integer PRIMARY KEY, tenant integer NOT NULL, n integer NOT NULL)',
    'CREATE INDEX small_by_tenant ON small (tenant, n)',
    { sqlite: 'ANALYZE', postgres: 'ANALYZE', mysql: 'ANALYZE TABLE posts, likes' }[engine],
  ];
  for (const statement of statements) {
    await knex.raw(statement);
  }
};

type Definition = Partial<ResourceDefinition>;

function resource(table: string, fields: Definition['fields'] = {}, rest: Definition = {}) {
  return defineResource({ table, fields: { id: 'integer', ...fields }, ...rest });
}

const REQUIRED = { type: 'integer', nullable: false } as const;

eachEngine(seed, (store) => {
  const { engine } = store;
  const adviceOn = async (checked: Resource, source = store.knex(checked.table)) => {
    const { errors, advice } = await check(source, checked);
    expect(errors).toEqual([]);
    return advice;
  };

  /** Follows the only advice, and sees that the request uses the index and no advice is left. */
  async function expectServed(checked: Resource, input: string, table: string, then = checked) {
    const advice = await adviceOn(checked);
    expect(advice).toHaveLength(1);
    const ddl = advice[0]?.ddl as string;
    const [, name] = /INDEX \W(\w+)/.exec(ddl) as string[];
    await store.knex.raw(ddl);
    try {
      const { statements } = await explain(store.knex(checked.table), then, input);
      expect(statements.flatMap(({ plan }) => plan).join('\n')).toContain(name);
      expect(await adviceOn(then)).toEqual([]);
    } finally {
      await store.knex.raw(`DROP INDEX ${name}${engine === 'mysql' ? ` ON ${table}` : ''}`);
    }
  }

  test.each([
    ['score', { score: REQUIRED }],
    ['-score', { score: REQUIRED }],
    ['-votes', { votes: 'integer' }],
    ['-day', { day: { type: 'date', nullable: false } }],
    ['score,-tenant', { score: REQUIRED, tenant: { ...REQUIRED, hidden: true } }],
  ] as const)('serves the default sort %s', (defaultSort, fields) =>
    expectServed(resource('posts', fields, { defaultSort }), 'limit=5', 'posts'),
  );

  test('serves a sort by text', async () => {
    const title = { type: 'string', nullable: false } as const;
    const posts = resource('posts', { title });
    const needsCollation = engine === 'mysql';
    expect((await adviceOn(posts))[0]?.fix.includes('collation')).toBe(needsCollation);
    const then = resource('posts', { title: { ...title, collation: 'database' } });
    await expectServed(posts, 'sort=title&limit=5', 'posts', needsCollation ? then : posts);
  });

  test('an ordinary index serves a nullable field in either direction', async () => {
    await store.knex.raw('CREATE INDEX by_score ON posts (score)');
    for (const defaultSort of ['score', '-score']) {
      const posts = resource('posts', { score: 'integer' }, { defaultSort });
      expect(await adviceOn(posts)).toEqual([]);
      const { statements } = await explain(store.knex('posts'), posts, 'limit=5');
      expect(statements[0].plan.join()).toContain('by_score');
    }
    await store.knex.raw(`DROP INDEX by_score${engine === 'mysql' ? ' ON posts' : ''}`);
  });

  test.runIf(engine === 'postgres')('an index with NULLS LAST still serves its order', async () => {
    await store.knex.raw('CREATE INDEX by_score ON posts (score DESC NULLS LAST, id DESC)');
    const posts = resource('posts', { score: 'integer' });
    const { page } = await paginate(store.knex('posts'), posts, 'sort=-score&limit=5');
    for (const cursor of [{}, { after: page.next }]) {
      const input = { sort: '-score', limit: '5', ...cursor };
      const { statements } = await explain(store.knex('posts'), posts, input);
      expect(statements[0].plan.join()).toContain('by_score');
      expect(statements[0].plan.join()).not.toContain('Sort');
    }
    await store.knex.raw('DROP INDEX by_score');
  });

  test('serves a relation, a long text and a link table', async () => {
    const via = (posts) => resource('authors', { code: 'string' }, { relations: { posts } });
    const many = resource('posts');
    const through = { table: 'likes', from: { id: 'author_id' }, to: { post_id: 'id' } };
    await expectServed(via({ many, on: { id: 'author_id' } }), 'include=posts', 'posts');
    await expectServed(via({ many, on: { code: 'body' } }), 'include=posts', 'posts');
    await expectServed(via({ many, through }), 'include=posts', 'likes');
  });

  test('says nothing of what no index can serve, or no user can sort by', async () => {
    const fields = {
      score: { ...REQUIRED, sortable: false },
      tenant: { ...REQUIRED, hidden: true },
      twice: { type: 'integer', sql: '2 * {score}' },
    } as const;
    expect(await adviceOn(resource('posts', fields))).toEqual([]);
    const view = resource('all_posts', { score: REQUIRED }, { defaultSort: 'score' });
    const relations = { posts: { many: view, on: { id: 'author_id' } } };
    expect(await adviceOn(view)).toEqual([]);
    expect(await adviceOn(resource('authors', {}, { relations }))).toEqual([]);
  });

  test('in a small table, minds only the sorts that the resource names', async () => {
    expect(await adviceOn(resource('small', { n: REQUIRED }))).toEqual([]);
    const named = resource('small', { n: { ...REQUIRED, sortable: true } });
    expect(await adviceOn(named)).toMatchObject([{ kind: 'sort-index', fields: ['n'] }]);
  });

  test('accepts an index that starts with what the source or the guard fixes', async () => {
    const small = (guard?) =>
      resource('small', { n: REQUIRED, tenant: REQUIRED }, { defaultSort: 'n', guard });
    expect(await adviceOn(small())).toHaveLength(1);
    expect(await adviceOn(small(), store.knex('small').where('tenant', 1))).toEqual([]);
    expect(await adviceOn(small('tenant eq 1'))).toEqual([]);
    expect(await adviceOn(small('tenant gt 1'))).toHaveLength(1);
    expect(await adviceOn(small(({ id }) => `tenant eq ${id}`))).toEqual([]);
  });
});
