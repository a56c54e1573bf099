// A schema for each tenant: one resource, and a source in the second tenant's schema.
import { defineResource, type Resource } from '@filterspec/core';
import * as forKnex from '@filterspec/knex';
import * as forSequelize from '@filterspec/sequelize';
import * as forTypeOrm from '@filterspec/typeorm';
import { DataTypes, Sequelize } from 'sequelize';
import { describe, expect, onTestFinished, test } from 'vitest';
import { eachEngine, idsOf, type Seed } from '../support/databases.js';
import { typeOrmsFor } from './support/typeorm.js';

const seed: Seed = async (knex) => {
  for (const schema of ['public', 'a', 'b']) {
    await knex.raw(`CREATE SCHEMA IF NOT EXISTS ${schema};
      CREATE TABLE ${schema}.invoice (id int PRIMARY KEY, "customerId" int);
      CREATE TABLE ${schema}.customer (id int PRIMARY KEY, name text, "countryId" int, "deletedAt" timestamp);
      CREATE TABLE ${schema}.label (id int PRIMARY KEY, name text);
      CREATE TABLE ${schema}.link ("invoiceId" int, "labelId" int);
      INSERT INTO ${schema}.invoice VALUES (1, 1), (2, 2);
      INSERT INTO ${schema}.customer VALUES (1, 'of ${schema}', 1, NULL), (2, 'gone', 1, now());
      INSERT INTO ${schema}.label VALUES (1, 'first of ${schema}'), (2, 'second of ${schema}');
      INSERT INTO ${schema}.link VALUES (1, ${schema === 'b' ? 2 : 1})`);
  }
  await knex.raw(
    "CREATE SCHEMA shared; CREATE TABLE shared.country AS SELECT 1 AS id, 'shared' AS name",
  );
};

const EXPOSED = {
  fields: ['id'],
  facets: true,
  relations: {
    customer: { fields: ['name'], relations: { country: { fields: ['name'] } } },
    labels: { fields: ['name'] },
  },
} as const;

function defined(schema?: string): Resource {
  const fields = { id: { type: 'integer', hidden: true }, name: 'string' } as const;
  const country = defineResource({ table: 'country', schema: 'shared', fields });
  const path = schema === undefined ? 'customer' : `${schema}.customer`;
  const customer = defineResource({
    table: 'customer',
    schema,
    baseQuery: () => `SELECT * FROM ${path} WHERE ${path}."deletedAt" IS NULL`,
    fields,
    relations: { country: { one: country, on: { countryId: 'id' } } },
  });
  const through = { table: 'link', schema, from: { id: 'invoiceId' }, to: { labelId: 'id' } };
  return defineResource({
    table: 'invoice',
    schema,
    facets: true,
    fields: { id: 'integer' },
    relations: {
      customer: { one: customer, on: { customerId: 'id' } },
      labels: { many: defineResource({ table: 'label', schema, fields }), through },
    },
  });
}

const ATTACHED =
  "filter=customer.name eq 'of b' and labels any (name eq 'second of b')&sort=customer.name";

/** Filters, sorts, includes and facets all read the second tenant's tables, and the shared one. */
async function expectSecondTenant(
  paginate: (input: string) => Promise<{ data: object[]; facets?: object }>,
) {
  const { data, facets } = await paginate(
    'include=customer.country,labels&facets=labels.name&sort=customer.name',
  );
  expect(data).toEqual([
    {
      id: 1,
      customer: { name: 'of b', country: { name: 'shared' } },
      labels: [{ name: 'second of b' }],
    },
    { id: 2, customer: null, labels: [] },
  ]);
  expect(facets).toEqual({ 'labels.name': [{ value: 'second of b', count: 1 }] });
  expect(idsOf((await paginate(ATTACHED)).data)).toEqual([1]);
}

eachEngine(
  seed,
  (store) => {
    describe('knex', () => {
      const source = () => store.knex.withSchema('b').from('invoice');

      test.each([undefined, 'a'])(
        'relatedSchema moves the tables that share the root’s schema, %s',
        async (schema) => {
          const options = { relatedSchema: 'b' };
          await expectSecondTenant((input) =>
            forKnex.paginate(source(), defined(schema), input, options),
          );
          expect(
            idsOf(await forKnex.applyFilter(source(), defined(schema), ATTACHED, options)),
          ).toEqual([1]);
        },
      );

      test('a function chooses for each table', async () => {
        const relatedSchema = (table: string) => (table === 'customer' ? 'b' : undefined);
        const { data } = await forKnex.paginate(
          source(),
          defined(),
          'include=customer,labels&limit=1',
          {
            relatedSchema,
          },
        );
        expect(data).toEqual([
          { id: 1, customer: { name: 'of b' }, labels: [{ name: 'first of public' }] },
        ]);
      });

      test('without the option, related tables are shared', async () => {
        const { data } = await forKnex.paginate(source(), defined(), 'include=customer&limit=1');
        expect(data).toEqual([{ id: 1, customer: { name: 'of public' } }]);
      });

      test('a schema’s name stays a name, and an empty one is refused', async () => {
        const page = (relatedSchema) =>
          forKnex.paginate(source(), defined(), 'include=customer', { relatedSchema });
        await expect(page('b"."customer" --')).rejects.toThrow('does not exist');
        await expect(page('')).rejects.toThrow('takes the name of a schema');
        await expect(page(null)).rejects.toThrow('takes the name of a schema');
      });
    });

    describe('sequelize', () => {
      function connect(schema?: string) {
        const define = { freezeTableName: true, timestamps: false };
        const sequelize = new Sequelize(store.database.url, { logging: false, schema, define });
        onTestFinished(() => sequelize.close());
        return sequelize;
      }
      function modelsIn(sequelize: Sequelize, own: object = {}) {
        const name = { name: DataTypes.TEXT };
        const paranoid = { timestamps: true, paranoid: true, createdAt: false, updatedAt: false };
        const Invoice = sequelize.define('invoice', {}, own);
        const Customer = sequelize.define('customer', { ...name }, { ...paranoid, ...own });
        const Label = sequelize.define('label', { ...name }, own);
        const Link = sequelize.define('link', {}, own);
        Invoice.belongsTo(Customer);
        Customer.belongsTo(sequelize.define('country', { ...name }, { schema: 'shared' }));
        Invoice.belongsToMany(Label, { through: Link });
        return { Invoice, Customer, Label, Link };
      }
      async function expectBoth(model, resource: Resource, options = {}) {
        await expectSecondTenant((input) => forSequelize.paginate(model, resource, input, options));
        const found = await model.findAll(
          forSequelize.toFindOptions(model, resource, ATTACHED, options),
        );
        expect(idsOf(found)).toEqual([1]);
      }

      test('a connection for each tenant', async () => {
        const { Invoice } = modelsIn(connect('b'));
        await expectBoth(
          Invoice,
          forSequelize.resourceFromModel(modelsIn(connect('a')).Invoice, EXPOSED),
        );
        await expectBoth(Invoice, defined());
        await expectBoth(Invoice, defined('a'));
      });

      test('a source in no schema leaves the resource’s', async () => {
        const { data } = await forSequelize.paginate(
          modelsIn(connect()).Invoice,
          defined('a'),
          'include=customer,labels&limit=1',
        );
        expect(data).toEqual([
          { id: 1, customer: { name: 'of public' }, labels: [{ name: 'first of public' }] },
        ]);
      });

      test('tables without a model or a schema stay where they are', async () => {
        const { data } = await forSequelize.paginate(
          connect('b').define('invoice', {}),
          defined(),
          'include=labels&limit=1',
        );
        expect(data).toEqual([{ id: 1, labels: [{ name: 'first of public' }] }]);
      });

      test('models for each tenant on one connection', async () => {
        const sequelize = connect();
        const resource = forSequelize.resourceFromModel(
          modelsIn(sequelize, { schema: 'a' }).Invoice,
          EXPOSED,
        );
        await expectBoth(modelsIn(sequelize, { schema: 'b' }).Invoice, resource);
      });

      test('Model.schema() moves what an include would, and relatedSchema the rest', async () => {
        const { Invoice, Customer } = modelsIn(connect());
        const resource = forSequelize.resourceFromModel(Invoice, EXPOSED);
        for (const include of [Customer, Customer.schema('b')]) {
          const [own] = await Invoice.schema('b').findAll({ include, order: ['id'] });
          const { data } = await forSequelize.paginate(
            Invoice.schema('b'),
            resource,
            'include=customer',
            { include },
          );
          expect(data[0].customer).toEqual({ name: own.customer.name });
        }
        await expectBoth(Invoice.schema('b'), resource, { relatedSchema: 'b' });
      });

      test('resources that were made with Model.schema() follow the source', async () => {
        const { Invoice, Customer } = modelsIn(connect());
        const customer = forSequelize.resourceFromModel(Customer.schema('a'), { fields: ['name'] });
        const resource = forSequelize.resourceFromModel(Invoice.schema('a'), {
          fields: ['id'],
          relations: { customer },
        });
        const { data } = await forSequelize.paginate(
          Invoice.schema('b'),
          resource,
          'include=customer',
        );
        expect(data.map((row) => row.customer)).toEqual([{ name: 'of b' }, null]);
      });

      test('a related resource’s scope holds in the other schema', async () => {
        const { Invoice, Customer } = modelsIn(connect('a'));
        const customer = forSequelize.resourceFromModel(
          Customer.scope({ paranoid: false, where: { id: 2 } }),
          {
            fields: ['name'],
          },
        );
        const resource = forSequelize.resourceFromModel(Invoice, {
          fields: ['id'],
          relations: { customer },
        });
        const { data } = await forSequelize.paginate(
          modelsIn(connect('b')).Invoice,
          resource,
          'include=customer',
        );
        expect(data.map((row) => row.customer)).toEqual([null, { name: 'gone' }]);
      });
    });

    test.each(typeOrmsFor('postgres'))(
      '$name, with a data source for each tenant',
      async ({ module, connect }) => {
        const id = { type: Number, primary: true };
        const name = { type: String };
        const joinTable = {
          name: 'link',
          joinColumn: { name: 'invoiceId' },
          inverseJoinColumn: { name: 'labelId' },
        };
        const entities = [
          {
            name: 'invoice',
            columns: { id },
            relations: {
              customer: { type: 'many-to-one', target: 'customer' },
              labels: { type: 'many-to-many', target: 'label', joinTable },
            },
          },
          {
            name: 'customer',
            columns: { id, name, deletedAt: { type: Date, deleteDate: true } },
            relations: { country: { type: 'many-to-one', target: 'country' } },
          },
          { name: 'label', columns: { id, name } },
          { name: 'country', schema: 'shared', columns: { id, name } },
        ].map((entity) => new module.EntitySchema(entity));
        const [a, b] = await Promise.all(
          ['a', 'b'].map((schema) => connect(store.database, { schema, entities })),
        );
        onTestFinished(async () => void (await Promise.all([a.destroy(), b.destroy()])));

        const byPath = a.createQueryBuilder().from('b.invoice', 'i');
        const own = forTypeOrm.resourceFromEntity(a.getRepository('invoice'), EXPOSED);
        await expectSecondTenant((input) => forTypeOrm.paginate(byPath, own, input));

        const invoices = b.getRepository('invoice');
        for (const resource of [
          forTypeOrm.resourceFromEntity(a.getRepository('invoice'), EXPOSED),
          defined(),
          defined('a'),
        ]) {
          await expectSecondTenant((input) => forTypeOrm.paginate(invoices, resource, input));
          const found = await forTypeOrm
            .applyFilter(invoices.createQueryBuilder('i'), resource, ATTACHED)
            .getMany();
          expect(idsOf(found)).toEqual([1]);
          const update = invoices
            .createQueryBuilder()
            .update()
            .set({ id: () => 'id' });
          const filter = "customer.name eq 'of b'";
          expect(
            (await forTypeOrm.applyFilter(update, resource, { filter }).execute()).affected,
          ).toBe(1);
        }
      },
    );
  },
  ['postgres'],
);
