// The data that the format tests share. Every column but the keys has nulls.
import {
  defineResource,
  evaluate,
  FilterError,
  type Format,
  printQuery,
  type Resource,
} from '@filterspec/core';

export const NOW = Date.parse('2024-03-13T15:00:00Z');

const teamResource = defineResource({ table: 'teams', fields: { id: 'integer', title: 'string' } });
const petResource = defineResource({
  table: 'pets',
  fields: { id: 'integer', kind: 'string', legs: 'integer' },
});

/** What the tables of the same names hold. */
export const STORED = {
  table: 'people',
  fields: {
    id: 'integer',
    name: 'string',
    age: 'integer',
    active: 'boolean',
    born: 'date',
    seen: { type: 'datetime', zone: 'UTC' },
  },
  relations: {
    team: { one: teamResource, on: { team_id: 'id' } },
    pets: { many: petResource, on: { id: 'person_id' } },
  },
} as const;

export const people = defineResource({
  ...STORED,
  fields: {
    ...STORED.fields,
    name: { type: 'string', capabilities: ['matches'] },
    role: { type: 'enum', values: { admin: 1, guest: 0 } },
    tags: { type: 'array', items: 'string' },
    meta: 'json',
    secret: { type: 'string', hidden: true },
  },
  relations: {
    ...STORED.relations,
    vault: { many: petResource, on: { id: 'person_id' }, hidden: true },
  },
  scopes: {
    olderThan: { args: ['integer'], filter: ([age]) => `age gt ${age}` },
    adult: { filter: 'age ge 18' },
  },
  operators: {
    multipleOf: { types: ['integer'], args: ['integer'], test: (value, of) => value % of === 0 },
  },
});

export const TEAMS = [
  { id: 1, title: 'red' },
  { id: 2, title: 'blue' },
  { id: 3, title: null },
];

export const PETS = [
  { id: 1, person_id: 1, kind: 'cat', legs: 4 },
  { id: 2, person_id: 1, kind: 'hen', legs: 2 },
  { id: 3, person_id: 2, kind: 'cat', legs: 3 },
  { id: 4, person_id: 3, kind: null, legs: 4 },
  { id: 5, person_id: 5, kind: 'hen', legs: null },
];

export const PEOPLE = [
  {
    id: 1,
    name: 'ann',
    age: 30,
    active: true,
    born: '1994-01-01',
    seen: '2024-03-10 00:00:00',
    team_id: 1,
  },
  {
    id: 2,
    name: 'bob',
    age: 17,
    active: false,
    born: '2007-05-05',
    seen: '2024-03-10 18:30:00',
    team_id: 2,
  },
  { id: 3, name: null, age: 45, active: null, born: null, seen: '2024-02-01 12:00:00', team_id: 3 },
  { id: 4, name: '', age: null, active: true, born: '1960-12-31', seen: null, team_id: null },
  {
    id: 5,
    name: "o'an",
    age: 30,
    active: false,
    born: '1994-01-02',
    seen: '2024-03-13 14:30:00',
    team_id: 1,
  },
  { id: 6, name: null, age: null, active: null, born: null, seen: null, team_id: null },
];

const EXTRAS = [
  { role: 1, tags: ['a', 'b'], meta: { city: 'Oslo' } },
  { role: 0, tags: ['B'], meta: { city: 'Rome' } },
  { role: 0, tags: [], meta: { city: null } },
  { role: null, tags: null, meta: {} },
];

export const ROWS = PEOPLE.map((person, i) => ({
  ...person,
  ...EXTRAS[i],
  team: TEAMS.find(({ id }) => id === person.team_id) ?? null,
  pets: PETS.filter(({ person_id }) => person_id === person.id),
}));

export function idsOf(body): number[] {
  return (body.data ?? body.results).map(({ id }) => id);
}

/** Ways to ask one format. A text is the value of `param`, and an object is all the parameters. */
export function asking(
  format: Format<unknown>,
  param = 'filter',
  resource: Resource = people,
  rows: object[] = ROWS,
) {
  const inputOf = (input) =>
    typeof input === 'string' && param !== '' ? { [param]: input } : input;
  const body = (input) => evaluate(rows, resource, inputOf(input), { format, now: NOW });
  const errors = (input) => {
    try {
      body(input);
    } catch (error) {
      if (error instanceof FilterError) {
        return error.errors;
      }
      throw error;
    }
    throw new Error(`Accepted: ${JSON.stringify(input)}`);
  };
  return {
    body,
    errors,
    ids: (input) => idsOf(body(input)),
    native: (input) =>
      printQuery(
        format.read(inputOf(input), { resource, limits: resource.limits, now: NOW }).query,
      ),
    /** The first error's code, and the part of a text that its span covers. */
    fault: (text: string) => {
      const [{ code, span }] = errors(text);
      return [code, [...text].slice(span.start, span.end).join('')];
    },
  };
}

/** A resource with one string field, and a row for each of `names`. */
export function named(format: Format<unknown>, param: string, names: (string | null)[]) {
  const resource = defineResource({
    table: 'names',
    fields: { id: 'integer', name: { type: 'string', capabilities: ['matches'] } },
  });
  const { ids } = asking(
    format,
    param,
    resource,
    [...names.entries()].map(([id, name]) => ({ id, name })),
  );
  return (input) => ids(input).map((id) => names[id]);
}
