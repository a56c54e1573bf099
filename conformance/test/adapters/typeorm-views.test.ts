import { paginate, resourceFromEntity } from '@filterspec/typeorm';
import { expect, test } from 'vitest';
import { createTable, idsOf, type Seed } from '../support/databases.js';
import { eachTypeOrm } from './support/typeorm.js';

const seed: Seed = async (knex) => {
  await createTable(knex, 'songs', { plays: 'integer' }, [[1], [null], [5]]);
  await knex.raw('CREATE VIEW played AS SELECT * FROM songs');
};

const columns = { id: { type: Number, primary: true }, plays: { type: Number } };

eachTypeOrm(
  seed,
  ({ EntitySchema }) => ({
    entities: [
      new EntitySchema({
        name: 'played',
        type: 'view',
        expression: 'SELECT * FROM songs',
        columns,
      }),
      new EntitySchema({ name: 'songs', synchronize: false, columns }),
    ],
  }),
  (connected) => {
    test.each(['played', 'songs'])(
      '%s, whose entity does not say so, can hold nulls',
      async (name) => {
        const repository = connected.dataSource.getRepository(name);
        const resource = resourceFromEntity(repository, { fields: ['id', 'plays'] });
        const page = (input: string) => paginate(repository, resource, input);
        expect(idsOf((await page('filter=not (plays gt 2)')).data)).toEqual([1, 2]);
        const first = await page('sort=plays&limit=2');
        const second = await page(`sort=plays&after=${first.page.next}`);
        expect(idsOf([...first.data, ...second.data])).toEqual([1, 3, 2]);
      },
    );
  },
);
