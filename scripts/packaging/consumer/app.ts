// A user's program. check-install.mjs compiles it twice, as an ES module and as CommonJS.
import assert from 'node:assert/strict';
import { from } from '@filterspec/client';
import { rsql } from '@filterspec/compat/rsql';
import { defineResource, FilterError, filter, type Page, type Resource } from '@filterspec/core';
import { toProblem } from '@filterspec/http';
import { paginate as paginateKnex } from '@filterspec/knex';
import { paginate as paginateSequelize, resourceFromModel } from '@filterspec/sequelize';
import { paginate as paginateTypeorm, resourceFromEntity } from '@filterspec/typeorm';
import knex from 'knex';
import { DataTypes, type Model, type ModelStatic, Sequelize } from 'sequelize';
import { DataSource, EntitySchema, type Repository } from 'typeorm';

export { FilterError };

const FILE = 'music.sqlite';
const EXPECTED = [{ name: 'Live at Dawn' }, { name: 'Alive' }];

export const tracks = defineResource({
  table: 'tracks',
  fields: { id: 'integer', name: 'string' },
  guard: () => filter`id gt ${0}`,
});

const query = from<typeof tracks>('').where((track) => track.name.icontains('LIVE'));
const url = query.select('name').sort('-id').url();

// @ts-expect-error: this would compile if the packages' types had decayed to `any`.
query.sort('nothing');

interface Person {
  id: number;
  boss: Person | null;
  reports: Person[];
}

/**
 * `people` refers to itself, beside a relation that lists its fields. TypeScript 5 cannot infer its
 * type if the types of `resourceFromEntity` look at what `() => people` returns.
 */
export function peopleUrl(repository: Repository<Person>): string {
  const people = resourceFromEntity(repository, {
    fields: ['id'],
    relations: { boss: { fields: ['id'] }, reports: () => people },
  });
  return from<typeof people>('').sort('count(reports)', 'boss.id').url();
}

/** Lets `check` relate its model to a resource that the other build made. */
export function resourceOf(model: ModelStatic<Model>): Resource {
  return resourceFromModel(model, { fields: ['id'] });
}

/** What this file exports, as an ES module or as CommonJS. */
interface Build {
  readonly tracks: Resource;
  readonly FilterError: typeof FilterError;
  readonly resourceOf: typeof resourceOf;
}

/** Runs this build's adapters on the resources of `build`, which may be the other one. */
export async function check(build: Build): Promise<void> {
  const db = knex({
    client: 'better-sqlite3',
    connection: { filename: FILE },
    useNullAsDefault: true,
  });

  const sequelize = new Sequelize({ dialect: 'sqlite', storage: FILE, logging: false });
  const model = sequelize.define('track', { name: DataTypes.STRING }, { timestamps: false });

  const columns = { id: { type: Number, primary: true }, name: { type: String } };
  const entity = new EntitySchema<{ id: number; name: string }>({ name: 'tracks', columns });
  const source = await new DataSource({
    type: 'better-sqlite3',
    database: FILE,
    entities: [entity],
  }).initialize();
  const repository = source.getRepository(entity);

  const adapters: ((resource: Resource, input: string) => Promise<Page>)[] = [
    (...request) => paginateKnex(db('tracks'), ...request),
    (...request) => paginateSequelize(model, ...request),
    (...request) => paginateTypeorm(repository, ...request),
  ];
  const fields = ['id', 'name'] as const;
  for (const paginate of adapters) {
    assert.deepEqual((await paginate(build.tracks, url)).data, EXPECTED);
    await assert.rejects(
      paginate(build.tracks, 'filter=nothing eq 1'),
      (error) =>
        error instanceof build.FilterError && toProblem(error).errors[0]?.code === 'unknown_field',
    );
  }
  assert.deepEqual(
    (await paginateSequelize(model, resourceFromModel(model, { fields }), url)).data,
    EXPECTED,
  );
  assert.deepEqual(
    (await paginateTypeorm(repository, resourceFromEntity(repository, { fields }), url)).data,
    EXPECTED,
  );

  // A related resource keeps its model's scope, whichever build made it.
  model.addScope('first', { where: { id: 1 } });
  model.belongsTo(model, { as: 'self', foreignKey: 'id' });
  const self = build.resourceOf(model.scope('first'));
  const related = resourceFromModel(model, { fields, relations: { self } });
  assert.deepEqual(
    (await paginateSequelize(model, related, 'filter=self.id gt 0&select=id')).data,
    [{ id: 1 }],
  );

  const { data } = await paginateKnex(db('tracks'), build.tracks, 'filter=name==Du*', {
    format: rsql(),
  });
  assert.deepEqual(data, [{ id: 2, name: 'Dusk' }]);

  await Promise.all([db.destroy(), sequelize.close(), source.destroy()]);
}
