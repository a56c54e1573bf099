import { defineResource, filter, type Resource } from '@filterspec/core';
import { describe, expect, test } from 'vitest';
import { idsOf } from '../support/databases.js';
import { seedLibrary } from './support/library.js';
import { codesOf, eachPair, issuesOf } from './support/pairs.js';

eachPair(seedLibrary, (pair) => {
  describe('guards and soft-deletes', () => {
    const guarded = () =>
      pair.library({
        guard: ({ teams }) => filter`team in ${teams}`,
        facets: true,
        group: true,
        aggregate: true,
      });
    const options = { context: { teams: ['A', 'X'] } };

    test.each([
      ['books', 'filter=id eq 5 or id eq 7 or id eq 1', [1]],
      ['books', 'filter=not (id eq 1)', [2, 3, 4]],
      ['books', 'filter=author.name in (Bob, Cy)', []],
      ['books', 'filter=author is null', [3, 4]],
      ['books', 'filter=tags.name in (secret, gone)', []],
      ['books', 'filter=tags all (name eq new)', [2, 3, 4]],
      ['books', 'filter=count(tags) eq 2', [1]],
      ['books', 'filter=author.books.title in (Ember, Ghost)', []],
      ['books', 'sort=-author.name', [2, 1, 4, 3]],
      ['books', 'sort=count(tags)', [3, 4, 2, 1]],
      ['authors', 'filter=count(books.tags) eq 3', [1]],
      ['authors', 'filter=books none (pages gt 200)', [1, 4]],
    ] as const)('hold for %s?%s', async (name, input, ids) => {
      expect(await pair.ids(guarded()[name], input, options)).toEqual(ids);
    });

    test('hold for includes', async () => {
      const { data } = await pair.paginate(
        guarded().books,
        'select=id,tags.id,author.books.id&offset=1',
        options,
      );
      expect(data).toEqual([
        { id: 2, tags: [{ id: 1 }], author: { books: [{ id: 1 }, { id: 2 }] } },
        { id: 3, tags: [], author: null },
        { id: 4, tags: [], author: null },
      ]);
    });

    test('hold for totals, facets and groups', async () => {
      const { books } = guarded();
      const { page, facets } = await pair.paginate(
        books,
        'limit=1&count=true&facets=author.name,tags.name',
        options,
      );
      expect(page.total).toBe(4);
      expect(facets).toEqual({
        'author.name': [
          { value: 'Ann', count: 2 },
          { value: null, count: 2 },
        ],
        'tags.name': [
          { value: 'new', count: 2 },
          { value: 'old', count: 1 },
        ],
      });
      const { data } = await pair.paginate(
        books,
        'group=author.name&aggregate=sum(pages)',
        options,
      );
      expect(data.map(Object.values)).toEqual([
        ['Ann', 300],
        [null, 300],
      ]);
    });

    test('a value from the context is never parsed, and a missing one is the server’s fault', async () => {
      const { books } = guarded();
      expect(
        await pair.ids(books, '', { context: { teams: ["A') or true or team in ('A"] } }),
      ).toEqual([]);
      await expect(pair.paginate(books, '', { context: {} })).rejects.toThrow(TypeError);
    });
  });

  test('a filter on children chooses parents, whose children come whole', async () => {
    const { data } = await pair.paginate(
      pair.library().books,
      'filter=tags.name eq old&include=tags',
    );
    expect(data.map(({ id, tags }) => [id, idsOf(tags as object[])])).toEqual([[1, [1, 2, 3]]]);
  });

  test('a to-many filter gives a full page of different parents, and a true total', async () => {
    const { data, page } = await pair.paginate(
      pair.library().books,
      'filter=tags.id gt 0&limit=2&count=true',
    );
    expect([idsOf(data), page.total]).toEqual([[1, 2], 3]);
  });

  test('two quantifiers may match two children', async () => {
    const { books } = pair.library();
    expect(
      await pair.ids(books, 'filter=tags any (name eq new) and tags any (name eq old)'),
    ).toEqual([1]);
    expect(await pair.ids(books, 'filter=tags any (name eq new and name eq old)')).toEqual([]);
  });

  test('long paths with a common prefix stay apart', async () => {
    const [first, second] = [1, 2].map((n) => `${'x'.repeat(70)}${n}`);
    const books: Resource = defineResource({
      table: 'books',
      fields: { id: 'integer', pages: 'integer' },
      relations: {
        [first]: { one: () => books, on: { author_id: 'id' } },
        [second]: { one: () => books, on: { id: 'id' } },
      },
    });
    const filter = `${first}.${first}.pages eq 100 and ${first}.${second}.pages eq 200`;
    expect(await pair.ids(books, { filter, sort: `${first}.pages,-${second}.pages` })).toEqual([
      6, 3,
    ]);
  });

  test('includes cost one statement for each relation, however many rows there are', async () => {
    for (const limit of [1, 8]) {
      const before = pair.statements();
      await pair.paginate(pair.library().books, { include: 'tags,author.books', limit });
      expect(pair.statements() - before).toBe(4);
    }
  });

  test('too many included rows or facet values is an error', async () => {
    const { books } = pair.library({ limits: { includedRows: 4, facetValues: 3 }, facets: true });
    expect((await pair.paginate(books, 'include=tags&limit=2&facets=tags.name')).data).toHaveLength(
      2,
    );
    for (const input of ['include=tags', 'include=author', 'facets=title']) {
      expect(await codesOf(pair.paginate(books, input)), input).toEqual(['limit_exceeded']);
    }
  });

  test('a hidden field is reported as one that does not exist', async () => {
    const { books } = pair.library({ group: true, aggregate: true, facets: true, distinct: true });
    const inputs = [
      'filter=# eq A',
      'filter=author.# is null',
      'sort=#',
      'select=#',
      'include=#',
      'group=#',
    ];
    for (const input of [
      ...inputs,
      'aggregate=max(#)',
      'facets=#',
      'distinct=#',
      'filter=#s eq 1',
    ]) {
      const issues = async (name: string) =>
        JSON.stringify(await issuesOf(pair.paginate(books, input.replace('#', name)))).replaceAll(
          name,
          '#',
        );
      expect(await issues('team'), input).toBe(await issues('teal'));
    }
    expect((await pair.paginate(books, 'limit=1&include=author')).data).toEqual([
      { id: 1, title: 'Atlas', pages: 100, author: { id: 1, name: 'Ann' } },
    ]);
  });
});
