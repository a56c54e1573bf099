import { applyFilter, paginate, resourceFromEntity } from '@filterspec/typeorm';
import type * as TypeOrm from 'typeorm';
import { beforeAll, expect, test } from 'vitest';
import { idsOf } from '../support/databases.js';
import { eachTypeOrm } from './support/typeorm.js';

/** Decorators are called as functions, so that each version of TypeORM can make its own classes. */
function decorate(
  target,
  decorators: ClassDecorator[],
  properties: Record<string, PropertyDecorator[]>,
) {
  for (const [name, list] of Object.entries(properties)) {
    for (const decorator of list) {
      decorator(target.prototype, name);
    }
  }
  for (const decorator of decorators) {
    decorator(target);
  }
  return target;
}

function entitiesOf(orm: typeof TypeOrm, schema: string | undefined) {
  const { Column, Entity, JoinColumn, PrimaryColumn } = orm;
  class Address {}
  class Shop {}
  class Licence {}
  class Pet {}
  class Dog extends Pet {}
  class Cat extends Pet {}
  const shopKey = (prefix: string) =>
    ['region', 'no'].map((name) => ({ name: prefix + name, referencedColumnName: name }));
  decorate(Address, [], { city: [Column('varchar', { name: 'town' })] });
  return [
    decorate(Shop, [Entity({ name: 'shops', schema, orderBy: { no: 'DESC' } })], {
      region: [PrimaryColumn('varchar')],
      no: [PrimaryColumn('integer')],
      address: [Column(() => Address)],
      label: [orm.VirtualColumn({ type: 'varchar', query: (alias) => `SELECT ${alias}.region` })],
      licence: [orm.OneToOne(() => Licence, 'shop')],
      pets: [orm.OneToMany(() => Pet, 'shop')],
      toys: [orm.ManyToMany(() => Dog, 'visits')],
    }),
    decorate(Licence, [Entity('licences')], {
      id: [PrimaryColumn('integer')],
      shop: [orm.OneToOne(() => Shop, 'licence'), JoinColumn(shopKey('shop_'))],
    }),
    decorate(
      Pet,
      [Entity('pets'), orm.TableInheritance({ column: { type: 'varchar', name: 'kind' } })],
      {
        id: [PrimaryColumn('integer')],
        deletedAt: [orm.DeleteDateColumn({ type: Date })],
        shop: [orm.ManyToOne(() => Shop, 'pets'), JoinColumn(shopKey('at_'))],
        mother: [orm.ManyToOne(() => Pet), JoinColumn({ name: 'mother' })],
      },
    ),
    decorate(Dog, [orm.ChildEntity()], {
      tricks: [Column('integer', { nullable: true })],
      visits: [orm.ManyToMany(() => Shop, 'toys'), orm.JoinTable()],
    }),
    decorate(Cat, [orm.ChildEntity()], {}),
  ];
}

eachTypeOrm(
  async (knex, engine) => engine === 'postgres' && knex.raw('CREATE SCHEMA retail'),
  (orm, engine) => ({
    entities: entitiesOf(orm, engine === 'postgres' ? 'retail' : undefined),
    synchronize: true,
    dropSchema: true,
  }),
  (connected) => {
    const of = (name: string) => connected.dataSource.getRepository(name);
    const data = async (name: string, options, input: string) =>
      (await paginate(of(name), resourceFromEntity(of(name), options), input)).data;
    const only = { fields: ['id'] };
    const shops = { fields: { no: true, region: true, city: { from: 'address.city' } } };

    beforeAll(async () => {
      const [n1, n2, s1] = [
        { region: 'N', no: 1, address: { city: 'Oslo' } },
        { region: 'N', no: 2, address: { city: 'Bergen' } },
        { region: 'S', no: 1, address: { city: 'Rome' } },
      ];
      await of('Shop').save([n1, n2, s1]);
      await of('Licence').save({ id: 7, shop: s1 });
      await of('Dog').save(of('Dog').create({ id: 1, shop: n1, tricks: 3, visits: [n2, s1] }));
      await of('Cat').save(of('Cat').create({ id: 2, shop: n1, mother: { id: 1 } }));
      await of('Dog').save(
        of('Dog').create({ id: 3, shop: s1, visits: [n1], deletedAt: new Date() }),
      );
    });

    test('an embedded column, in a table with a schema and a composite key', async () => {
      expect(await data('Shop', shops, 'filter=city ne Oslo')).toEqual([
        { region: 'N', no: 2, city: 'Bergen' },
        { region: 'S', no: 1, city: 'Rome' },
      ]);
      const input = 'filter=address.city ne Oslo&sort=-address.city&select=address.city&limit=1';
      expect(await data('Shop', { fields: ['address.city'] }, input)).toEqual([
        { 'address.city': 'Rome' },
      ]);
      const builder = of('Shop').createQueryBuilder('s').leftJoinAndSelect('s.pets', 'pet');
      const resource = resourceFromEntity(of('Shop'), shops);
      expect((await paginate(builder, resource, 'select=city&limit=2')).data).toEqual([
        { city: 'Oslo' },
        { city: 'Bergen' },
      ]);
      const rows = await applyFilter(builder, resource, 'sort=-city&limit=2').getMany();
      expect(rows.map(({ address }) => address.city)).toEqual(['Rome', 'Oslo']);
    });

    test('every kind of relation joins on all of a composite key', async () => {
      const options = { ...shops, relations: { licence: only, pets: only, toys: only } };
      expect(await data('Shop', options, 'select=city&include=licence,pets,toys')).toEqual([
        { city: 'Oslo', licence: null, pets: [{ id: 1 }, { id: 2 }], toys: [] },
        { city: 'Bergen', licence: null, pets: [], toys: [{ id: 1 }] },
        { city: 'Rome', licence: { id: 7 }, pets: [], toys: [{ id: 1 }] },
      ]);
      expect(
        await data('Shop', options, 'filter=licence is null and toys any (true)&select=city'),
      ).toEqual([{ city: 'Bergen' }]);
      const dogs = { ...only, relations: { shop: shops, visits: shops } };
      expect(await data('Dog', dogs, 'filter=shop.city eq Oslo and count(visits) eq 2')).toEqual([
        { id: 1 },
      ]);
      expect(
        await data('Licence', { ...only, relations: { shop: shops } }, 'select=shop.city'),
      ).toEqual([{ shop: { city: 'Rome' } }]);
    });

    test('a subclass has only its own rows, at the root and through a relation', async () => {
      expect(idsOf(await data('Pet', only, ''))).toEqual([1, 2]);
      expect(idsOf(await data('Cat', only, 'filter=id eq 1 or id eq 2'))).toEqual([2]);
      const cats = resourceFromEntity(of('Cat'), only);
      const builder = of('Cat').createQueryBuilder('c');
      expect(
        idsOf(await applyFilter(builder, cats, 'filter=id eq 1 or id eq 2').getMany()),
      ).toEqual([2]);
      const options = { ...shops, relations: { cats: { from: 'pets', resource: cats } } };
      expect(await data('Shop', options, 'select=cats.id&limit=1')).toEqual([
        { cats: [{ id: 2 }] },
      ]);
    });

    test('a guard may follow a relation that has its column’s name, back to its own table', async () => {
      expect(await data('Pet', { ...only, guard: 'mother.id eq 1' }, '')).toEqual([{ id: 2 }]);
    });

    test('a delete in a schema, by a relation', async () => {
      const resource = resourceFromEntity(of('Shop'), { ...shops, relations: { pets: only } });
      await of('Shop').save({ region: 'W', no: 1, address: { city: 'Porto' } });
      await applyFilter(
        of('Shop').createQueryBuilder().delete(),
        resource,
        'filter=pets none (true) and region gt S',
      ).execute();
      expect(await of('Shop').count()).toBe(3);
    });

    test('a wrong definition is named', () => {
      expect(() => resourceFromEntity(of('Shop'), { fields: ['label'] })).toThrow(
        'Shop.label has no column',
      );
      expect(() => resourceFromEntity(of('Shop'), { fields: ['address.cty'] })).toThrow(
        'Did you mean "address.city"?',
      );
      expect(() => resourceFromEntity(of('Shop').target as never, only)).toThrow(
        'Expected a TypeORM repository',
      );
    });
  },
);
