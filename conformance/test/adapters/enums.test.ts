import { defineResource, evaluate } from '@filterspec/core';
import { explain, paginate } from '@filterspec/knex';
import { describe, expect, test } from 'vitest';
import { createTable, eachEngine, idsOf, range, type Seed } from '../support/databases.js';
import { codesOf, eachPair } from './support/pairs.js';

const RANKS = ['low', 'medium', 'high'];
const NATIVE = { sqlite: 'text', postgres: 'rank', mysql: "enum('low', 'medium', 'high', 'gone')" };
const CASELESS = { sqlite: 'text COLLATE NOCASE', postgres: 'citext', mysql: 'varchar(9)' };

const ROWS = [
  ['high', 'high', 1],
  ['low', 'low', 3],
  [null, null, null],
  ['medium', 'medium', 2],
  ['gone', 'LOW', 0],
  ['low', 'low ', 7],
  ['high', '', 1],
];

const createTypes: Seed = async (knex, engine) => {
  if (engine === 'postgres') {
    await knex.raw("CREATE TYPE rank AS ENUM ('low', 'medium', 'high', 'gone')");
    await knex.raw('CREATE EXTENSION citext');
  }
};

const seed: Seed = async (knex, engine) => {
  await createTypes(knex, engine);
  const columns = { native: NATIVE[engine], label: CASELESS[engine], code: 'integer' };
  await createTable(knex, 'tasks', columns, ROWS);
  if (engine === 'mysql') {
    // Outside a strict mode, MariaDB stores '' for what is not in an ENUM.
    await knex.raw("UPDATE IGNORE tasks SET native = 'wrong' WHERE id = 5");
  }
};

function tasksIn(order: 'name' | 'declared', settings = {}) {
  return defineResource({
    table: 'tasks',
    fields: {
      id: 'integer',
      native: { type: 'enum', values: RANKS, order },
      label: { type: 'enum', values: RANKS, order },
      code: { type: 'enum', values: { low: 3, medium: 2, high: 1 }, order },
    },
    group: true,
    aggregate: true,
    facets: true,
    distinct: true,
    ...settings,
  });
}

const declared = tasksIn('declared');
const byName = tasksIn('name');
const rows = ROWS.map(([native, label, code], i) => ({ id: i + 1, native, label, code }));

eachPair(seed, (pair) => {
  test('an enum sorts and compares in declared order', async () => {
    expect(await pair.ids(declared, { sort: 'native' })).toEqual([2, 6, 4, 1, 7, 3, 5]);
    expect(await pair.ids(declared, { filter: 'code ge medium' })).toEqual([1, 4, 7]);
    expect(await pair.ids(byName, { sort: 'native' })).toEqual([1, 7, 2, 6, 4, 3, 5]);
  });

  test('what is none of the members reads as null', async () => {
    expect(await pair.ids(byName, { filter: 'native is null' })).toEqual([3, 5]);
    expect(await pair.ids(byName, { filter: 'label is null' })).toEqual([3, 5, 6, 7]);
    expect(await pair.ids(byName, { filter: 'code is null' })).toEqual([3, 5, 6]);
    expect(await pair.ids(byName, { filter: 'label eq low' })).toEqual([2]);
    expect(await pair.ids(tasksIn('name', { guard: 'label is null' }), {})).toEqual([3]);
  });

  if (pair.orm.name !== 'knex') {
    return;
  }

  describe.each(['native', 'label', 'code'])('%s answers as the evaluator does', (v) => {
    test.each([
      { filter: `${v} between low and medium` },
      { filter: `not (${v} lt medium)` },
      { filter: `${v} not in (low, high)` },
      { group: v, aggregate: 'count()', sort: `-${v}`, having: `${v} ne medium` },
      { aggregate: `min(${v}),max(${v}),count(${v})` },
      { group: 'id', aggregate: `max(${v})`, having: `max(${v}) gt low`, sort: `max(${v})` },
      { facets: v, distinct: v, sort: v },
    ])('%j', async (input) => {
      expect(await pair.paginate(declared, input)).toEqual(evaluate(rows, declared, input));
    });

    test.each([v, `-${v}`, `${v}:nullsfirst`])('cursors by %s', async (sort) => {
      for (const resource of [declared, byName]) {
        const expected = idsOf(evaluate(rows, resource, { sort }).data);
        expect(await pair.walk(resource, { sort, limit: 2 })).toEqual(expected);
      }
    });
  });

  test('by name, an enum has no operators of order', async () => {
    for (const input of [{ filter: 'native gt low' }, { aggregate: 'min(native)' }]) {
      expect(await codesOf(pair.paginate(byName, input))).toEqual(['operator_not_allowed']);
    }
  });
});

eachEngine(
  async (knex, engine) => {
    await createTypes(knex, engine);
    const many = range(3000).map((id) => (id < 5 ? ['high', 'high', 1] : ['low', 'low', 3]));
    const columns = { native: NATIVE[engine], label: 'varchar(9)', code: 'integer' };
    await createTable(knex, 'tasks', columns, many);
    for (const name of Object.keys(columns)) {
      await knex.raw(`CREATE INDEX by_${name} ON tasks (${name})`);
    }
    await knex.raw(engine === 'mysql' ? 'ANALYZE TABLE tasks' : 'ANALYZE');
  },
  (store) => {
    test.each(['native', 'label', 'code'])('a lookup by %s keeps its index', async (v) => {
      for (const filter of [`${v} eq high`, `${v} in (medium, high)`, `${v} gt medium`]) {
        const input = { filter, aggregate: 'count()' };
        const { statements } = await explain(store.knex('tasks'), declared, input);
        const seeks = { sqlite: /SEARCH/, postgres: /Index Cond/, mysql: /type=(?:ref|range)/ };
        expect(statements[0].plan.join('\n'), filter).toMatch(seeks[store.engine]);
      }
    });
  },
);

eachEngine(
  (knex) => {
    const many = range(3000).map((id) => [id < 5 ? 'élevé' : 'bas']);
    return createTable(knex, 'tasks', { v: "enum('bas', 'élevé') CHARACTER SET latin1" }, many);
  },
  (store) => {
    test('an ENUM in latin1 keeps its index for a label beyond ASCII', async () => {
      await store.knex.raw('CREATE INDEX by_v ON tasks (v)');
      const v = { type: 'enum', values: ['bas', 'élevé', '😀'], order: 'declared' } as const;
      const tasks = defineResource({ table: 'tasks', fields: { id: 'integer', v } });
      const input = { filter: 'v gt bas', sort: 'v' };
      expect(idsOf((await paginate(store.knex('tasks'), tasks, input)).data)).toEqual(range(4));
      const { statements } = await explain(store.knex('tasks'), tasks, input);
      expect(statements[0].plan.join('\n')).toMatch(/type=(?:ref|range).* key=by_v/);
    });
  },
  ['mysql'],
);

describe("an ENUM with the member '' and a wrong value", () => {
  eachPair(
    async (knex) => {
      const rows = [[''], ['z'], ['z'], ...range(60).map(() => ['a'])];
      await createTable(knex, 'marks', { v: "enum('a', '', 'z')" }, rows);
      await knex.raw('CREATE INDEX marks_v ON marks (v)');
      await knex.raw("UPDATE IGNORE marks SET v = 'wrong' WHERE id = 2");
      await knex.raw('ANALYZE TABLE marks');
    },
    (pair) => {
      test("both are found as the '' that they show", async () => {
        const v = { type: 'enum', values: ['a', '', 'z'], order: 'declared' } as const;
        const marks = defineResource({ table: 'marks', fields: { id: 'integer', v } });
        expect(await pair.ids(marks, { filter: "v eq ''" })).toEqual([1, 2]);
        expect(await pair.ids(marks, { filter: "v ge ''" })).toEqual([1, 2, 3]);
        const walked = await pair.walk(marks, { filter: 'id le 4', sort: 'v', limit: 1 });
        expect(walked).toEqual([4, 1, 2, 3]);
      });
    },
    ['mysql'],
  );
});
