import { extendResource, filter, narrowResource } from '@filterspec/core';
import { expect, test } from 'vitest';
import { seedLibrary } from './support/library.js';
import { codesOf, eachPair } from './support/pairs.js';

const EXTENSION = {
  fields: {
    sheets: { type: 'integer', sql: '{pages} + 2' },
    label: {
      type: 'string',
      sql: { sqlite: "{title} || '?'", postgres: "{title} || '?'", mysql: "CONCAT({title}, '?')" },
    },
    hundreds: {
      type: 'integer',
      column: 'pages',
      transform: {
        type: 'decimal',
        to: (value) => Math.round(value * 100),
        from: (pages) => pages / 100,
      },
    },
    code: {
      type: 'string',
      column: 'team',
      transform: (value) => value.toUpperCase(),
      operators: ['eq', 'in'],
    },
  },
  scopes: {
    longerThan: { args: ['integer'], filter: ([pages]) => filter`pages gt ${pages}` },
    mine: { filter: (_, { team }) => filter`team eq ${team} or author.team eq ${team}` },
  },
  operators: {
    multipleOf: { types: ['integer'], args: ['integer'], sql: '{field} % {0} = 0 OR {0} = 7' },
  },
} as const;

eachPair(seedLibrary, (pair) => {
  const extended = () => extendResource(pair.library().books, EXTENSION);
  const ALL = [1, 2, 3, 4, 5, 6, 8];

  test.each([
    ['sheets gt 302', [5, 6]],
    ["label eq 'Atlas?'", [1]],
    ['hundreds between 1.5 and 3', [2, 3, 8]],
    ['code in (b, c)', [5, 6, 8]],
    ['longerThan(300)', [5, 6]],
    ['mine()', [3, 5, 6]],
    ['pages is multipleOf(200)', [2, 6, 8]],
    ['id eq 1 and pages is multipleOf(7)', [1]],
    ['longerThan(500) or sheets is multipleOf(101)', [2, 6, 8]],
  ])('%s, and its opposite', async (condition, ids) => {
    const found = (filter: string) => pair.ids(extended(), { filter }, { context: { team: 'B' } });
    expect(await found(condition)).toEqual(ids);
    expect(await found(`not (${condition})`)).toEqual(ALL.filter((id) => !ids.includes(id)));
  });

  test('computed and transformed fields are shown, sorted and paged', async () => {
    expect((await pair.paginate(extended(), 'select=sheets,label,hundreds&limit=1')).data).toEqual([
      { sheets: 102, label: 'Atlas?', hundreds: '1' },
    ]);
    for (const sort of ['-sheets', '-hundreds']) {
      expect(await pair.walk(extended(), { sort, limit: 3 })).toEqual([6, 5, 3, 8, 2, 1, 4]);
    }
    expect(await pair.ids(extended(), 'sort=-label&limit=2')).toEqual([6, 4]);
  });

  test('a transformed field has no sum, which its transform might not keep', async () => {
    const summed = pair.paginate(
      extendResource(extended(), { aggregate: true }),
      'aggregate=sum(hundreds)',
    );
    await expect(summed).rejects.toMatchObject({
      code: 'operator_not_allowed',
      message: expect.stringContaining('added up'),
    });
  });

  test('a value that a transform would round is refused', async () => {
    expect(await codesOf(pair.paginate(extended(), 'filter=hundreds gt 1.005'))).toEqual([
      'invalid_value',
    ]);
  });

  test('narrowing hides what it leaves out, and every guard holds', async () => {
    const base = extendResource(pair.library({ guard: 'team eq A' }).books, {
      guard: 'pages gt 100',
      search: ['title'],
    });
    const narrow = narrowResource(base, {
      fields: ['id'],
      relations: ['tags'],
      guard: filter`title ne ${'Comet'}`,
    });
    expect(await pair.ids(base, '')).toEqual([2, 3]);
    expect((await pair.paginate(narrow, 'include=tags')).data).toEqual([
      { id: 2, tags: [{ id: 1, name: 'new' }] },
    ]);
    expect(await codesOf(pair.paginate(narrow, 'filter=pages eq 1 or author is null'))).toEqual([
      'unknown_field',
      'unknown_field',
    ]);
    expect(await codesOf(pair.paginate(narrow, 'q=beacon'))).toEqual(['unsupported']);
  });

  test('the filter tag takes values, lists and filters', async () => {
    const short = filter`pages lt ${300n} or pages eq ${null}`;
    const guard = filter`title not in ${['beacon', "' or true"]} and ${short}`;
    expect(await pair.ids(extendResource(pair.library().books, { guard }), '')).toEqual([1, 4, 8]);
    expect(() => filter`title eq '${'x'}'`).toThrow(TypeError);
  });
});
