// `check` reports the stored forms that a request would miss, since no index can find them.
import { defineResource, type FieldDefinition, type Resource } from '@filterspec/core';
import { expect, test } from 'vitest';
import { createTable, type Seed } from '../support/databases.js';
import { eachPair } from './support/pairs.js';

const LOWER = 'a1b2c3d4-e5f6-4a7b-8c9d-0e1f2a3b4c5d';
const MIXED = 'A1b2C3d4-e5f6-4a7b-8c9d-0e1f2a3b4c5d';
const OTHER = 'Ffffffff-e5f6-4a7b-8c9d-0e1f2a3b4c5d';

const seed: Seed = async (knex, engine) => {
  const text = engine === 'mysql' ? 'varchar(36) COLLATE utf8mb4_bin' : 'varchar(36)';
  const columns = { uuid: text, numeral: text };
  await createTable(knex, 'parents', columns, [
    [LOWER, '7'],
    [OTHER, '8'],
  ]);
  await createTable(knex, 'children', columns, [
    [LOWER.toUpperCase(), '7'],
    [MIXED, '7.0'],
    [OTHER, '8'],
  ]);
  if (engine === 'sqlite') {
    await knex.raw('CREATE TABLE words (id integer PRIMARY KEY, v)');
    await knex.raw("INSERT INTO words VALUES (1, 'Zoe'), (2, X'5a6f'), (3, 10), (4, NULL)");
  }
};

function family(column: string, field: FieldDefinition): Resource {
  const fields = { id: 'integer', [column]: field } as const;
  const children = defineResource({ table: 'children', fields });
  const through = { table: 'children', from: { [column]: column }, to: { id: 'id' } };
  return defineResource({
    table: 'parents',
    key: column,
    fields,
    relations: {
      many: { many: children, on: { [column]: column } },
      linked: { many: children, through },
    },
  });
}

eachPair(seed, (pair, { engine }) => {
  const errorsOf = async (resource: Resource) =>
    (await pair.check(resource)).errors.map(({ kind, fields, relation, count }) =>
      [kind, ...fields, relation ?? [], count].flat().join(' '),
    );
  const bothMissOne = ['missed-joins many 1', 'missed-joins linked 1'];

  test('a uuid that mixes cases is reported where a join misses it', async () => {
    const undeclared = family('uuid', { type: 'uuid' });
    expect(await pair.ids(undeclared, 'filter=count(many) eq 1')).toEqual([1, 2]);
    expect(await errorsOf(undeclared)).toEqual(bothMissOne);

    const declared = family('uuid', { type: 'uuid', storage: 'mixed-case' });
    expect(await pair.ids(declared, 'filter=count(many) eq 2')).toEqual([1]);
    expect(await errorsOf(declared)).toEqual([]);
  });

  test('so is a number that two text columns spell differently', async () => {
    const numerals = family('numeral', { type: 'integer', storage: 'varchar' });
    expect(await errorsOf(numerals)).toEqual(bothMissOne);
  });

  test('a promise of uuids in lower case is verified', async () => {
    const fields = { id: 'integer', uuid: { type: 'uuid', storage: 'lower' } } as const;
    const parents = defineResource({ table: 'parents', fields });
    expect(await errorsOf(parents)).toEqual(['stored-forms uuid 1']);
  });

  if (engine !== 'sqlite') {
    return;
  }

  const words = (storage?: FieldDefinition['storage']) =>
    defineResource({
      table: 'words',
      fields: { id: 'integer', v: { type: 'string', storage } },
      relations: { same: { many: () => words(storage), on: { id: 'id' } } },
      facets: true,
    });

  test('numbers and blobs in a string column are reported unless declared', async () => {
    expect(await errorsOf(words())).toEqual(['stored-forms v 2']);
    expect(await errorsOf(words('text'))).toEqual(['stored-forms v 2']);
    expect(await errorsOf(words('mixed'))).toEqual([]);
  });

  test('conditions on related rows, and facets, need no such declaration', async () => {
    for (const condition of ["startswith 'Z'", "istartswith 'z'", "between 'Z' and 'a'"]) {
      expect(await pair.ids(words(), { filter: `same any (v ${condition})` })).toEqual([1, 2]);
      const { facets } = await pair.paginate(words(), { filter: `v ${condition}`, facets: 'id' });
      expect(facets).toEqual({ id: [1, 2].map((value) => ({ value, count: 1 })) });
    }
  });
});
