import { formats, rquery } from '@filterspec/compat';
import {
  createDatabase,
  type Database,
  ENGINES,
  isAvailable,
  knexConfig,
} from '@filterspec/conformance/databases';
import { defineResource } from '@filterspec/core';
import { paginate } from '@filterspec/knex';
import fc from 'fast-check';
import knex, { type Knex } from 'knex';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { SAMPLES } from './generators/index.js';
import { idsOf, PEOPLE, PETS, STORED, TEAMS } from './people.js';

const name = { type: 'string', capabilities: ['matches'] } as const;
const resource = defineResource({ ...STORED, fields: { ...STORED.fields, name } });
const settings = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 150) };

describe.each(ENGINES.filter(isAvailable))('on %s', (engine) => {
  let database: Database;
  let db: Knex;

  beforeAll(async () => {
    database = await createDatabase(engine);
    db = knex(knexConfig(database));
    const datetime = engine === 'postgres' ? 'timestamp' : 'datetime';
    await db.raw('CREATE TABLE teams (id integer PRIMARY KEY, title varchar(20))');
    await db.raw(
      'CREATE TABLE pets (id integer PRIMARY KEY, person_id integer, kind varchar(20), legs integer)',
    );
    await db.raw(`CREATE TABLE people (id integer PRIMARY KEY, name varchar(20), age integer, active boolean,
      born date, seen ${datetime}, team_id integer)`);
    await db('teams').insert(TEAMS);
    await db('pets').insert(PETS);
    await db('people').insert(PEOPLE);
  });

  afterAll(async () => {
    await db?.destroy();
    await database?.drop();
  });

  test.each(Object.keys(formats))('%s returns what plain SQL returns', async (name) => {
    const format = formats[name]();
    const answers = new Set();
    const property = fc.asyncProperty(SAMPLES[name], async ({ params, sql }) => {
      const expected = await db('people')
        .leftJoin('teams', 'teams.id', 'people.team_id')
        .leftJoin('pets', 'pets.person_id', 'people.id')
        .whereRaw(sql)
        .distinct('people.id')
        .orderBy('people.id');
      const body = await paginate(db('people'), resource, String(new URLSearchParams(params)), {
        format,
      });
      expect(idsOf(body)).toEqual(idsOf({ data: expected }));
      answers.add(String(idsOf(body)));
    });
    await fc.assert(property, settings);
    expect(answers.size).toBeGreaterThan(10);
  });

  test.each([
    ['a[m-o]', [1, 5]],
    ['^\\w{3}$', [1, 2]],
    ['^b', [2]],
  ])('the $regex %s searches', async ($regex, expected) => {
    const body = await paginate(
      db('people'),
      resource,
      { where: { name: { $regex } } },
      { format: rquery() },
    );
    expect(idsOf(body)).toEqual(expected);
  });
});
