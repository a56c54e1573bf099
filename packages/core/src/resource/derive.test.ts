import { expect, test } from 'vitest';
import { defineResource, evaluate, extendResource, narrowResource } from '../index.js';

const people = defineResource({
  table: 'people',
  fields: { id: 'integer', team: 'string', salary: 'integer', diagnosis: 'string' },
  search: ['team', 'diagnosis'],
  facets: ['team', 'salary'],
});
const directory = narrowResource(people, { fields: ['id', 'team'] });

test('a narrowed resource neither searches nor suggests what it hides', () => {
  const rows = [{ id: 1, team: 'blue', salary: 5, diagnosis: 'flu' }];
  expect(evaluate(rows, people, 'q=flu').data).toHaveLength(1);
  expect(evaluate(rows, directory, 'q=flu').data).toEqual([]);
  expect(() => evaluate(rows, directory, 'facets=id')).toThrow(
    expect.objectContaining({ errors: [expect.objectContaining({ suggestions: ['team'] })] }),
  );
});

const authors = defineResource({
  table: 'authors',
  fields: { id: 'integer' },
  relations: { books: { many: () => books, on: { id: 'authorId' } } },
  guard: 'books none (title eq banned)',
});
const books = defineResource({
  table: 'books',
  fields: { id: 'integer', title: 'string', cost: 'integer' },
  relations: { author: { one: authors, on: { authorId: 'id' } } },
});
const cheap = narrowResource(books, { fields: ['id'], guard: 'cost lt 10' });

function shelf(titles) {
  const author = { id: 1 };
  author.books = titles.map((title, i) => ({ id: i + 1, title, cost: i * 100, author }));
  return author.books;
}

test('a path back to a narrowed resource finds it narrowed', () => {
  for (const resource of [cheap, narrowResource(cheap, {})]) {
    const { data } = evaluate(shelf(['a', 'b']), resource, 'include=author.books');
    expect(data).toEqual([{ id: 1, author: { id: 1, books: [{ id: 1 }] } }]);
    expect(() => evaluate([], resource, 'filter=author.books.cost gt 1')).toThrow(
      expect.objectContaining({ code: 'unknown_field' }),
    );
  }
});

test("narrowing does not hide rows from another resource's guard", () => {
  expect(evaluate(shelf(['a', 'banned']), cheap, 'include=author').data).toEqual([
    { id: 1, author: null },
  ]);
});

test('a hidden field is not suggested, though a feature lists it beyond a relation', () => {
  const listing = narrowResource(
    extendResource(books, { facets: ['title', 'author.books.cost'] }),
    {
      fields: ['id', 'title'],
    },
  );
  expect(() => evaluate([], listing, 'facets=id')).toThrow(
    expect.objectContaining({ errors: [expect.objectContaining({ suggestions: ['title'] })] }),
  );
});
