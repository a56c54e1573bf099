import { expect, test } from 'vitest';
import { defineResource, evaluate, narrowResource } from '../index.js';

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
