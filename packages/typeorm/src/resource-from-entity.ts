import type { JoinColumns } from '@filterspec/core/backend';
import {
  type Association,
  type ModelDescription,
  type ModelOptions,
  type ModelResource,
  resourceFromDescription,
} from '@filterspec/sql';
import type { EntityMetadata, ObjectLiteral, Repository } from 'typeorm';
import { type Column, describeColumn } from './field-types.js';
import { dataSourceOf } from './internals.js';
import { tableOf, visibleRows } from './tables.js';

type Relation = EntityMetadata['relations'][number];

/** A property of the entity, or a dotted path into an embedded entity. */
type Property<Entity> = (keyof Entity & string) | `${keyof Entity & string}.${string}`;

/** A resource that exposes the listed columns and relations of an entity, and nothing else. */
export function resourceFromEntity<
  Entity extends ObjectLiteral,
  const Options extends ModelOptions<Property<Entity>>,
>(repository: Repository<Entity>, options: Options): ModelResource<Entity, Options> {
  if (repository?.metadata === undefined) {
    throw new TypeError('Expected a TypeORM repository, not its entity.');
  }
  return resourceFromDescription(describeEntity(repository.metadata), options) as ModelResource<
    Entity,
    Options
  >;
}

function describeEntity(entity: EntityMetadata): ModelDescription<EntityMetadata> {
  const { driver } = dataSourceOf(entity);
  const baseQuery = visibleRows(entity);
  const stored = entity.columns.filter((column) => !column.isVirtualProperty);
  return {
    model: entity,
    name: entity.name,
    table: { ...tableOf(entity), baseQuery: () => baseQuery },
    key: entity.primaryColumns.map(attributeOf),
    attributes: new Map(
      stored.map((column) => [attributeOf(column), describeColumn(column, driver)]),
    ),
    virtual: entity.columns.filter((column) => column.isVirtualProperty).map(attributeOf),
    associations: new Map(
      entity.relations.map((relation) => [relation.propertyPath, () => describeRelation(relation)]),
    ),
  };
}

/** A join column with no property of its own has the relation's, so it goes by its name in the table. */
function attributeOf(column: Column): string {
  return column.isVirtual && column.relationMetadata !== undefined
    ? column.databaseName
    : column.propertyPath;
}

/** From the referenced columns to the foreign key, or with `fromKey` the other way. */
function joinOn(foreignKey: readonly Column[], fromKey: boolean): JoinColumns {
  const pairs = foreignKey.map((column) => [
    column.databaseName,
    (column.referencedColumn as Column).databaseName,
  ]);
  return Object.fromEntries(fromKey ? pairs : pairs.map((pair) => pair.reverse()));
}

/** A relation as the SQL layer takes it. */
export function describeRelation(relation: Relation): Association<EntityMetadata> {
  const owner = relation.isOwning ? relation : relation.inverseRelation;
  if (owner === undefined) {
    throw new TypeError(`The relation "${relation.propertyPath}" has no owning side.`);
  }
  const target = relation.inverseEntityMetadata;
  const common = {
    many: relation.isOneToMany || relation.isManyToMany,
    native: relation,
    nativeTarget: target,
    target: () => describeEntity(target),
    counterpartOf: (related: EntityMetadata | undefined) =>
      target.childEntityMetadatas.find(({ name }) => name === related?.name),
    baseQuery(related: EntityMetadata = target): () => string | undefined {
      const query = visibleRows(target.childEntityMetadatas.includes(related) ? related : target);
      return () => query;
    },
  };
  if (!relation.isManyToMany) {
    return { ...common, join: { on: joinOn(owner.joinColumns, relation.isOwning) } };
  }
  const [near, far] = relation.isOwning
    ? [owner.joinColumns, owner.inverseJoinColumns]
    : [owner.inverseJoinColumns, owner.joinColumns];
  const through = {
    ...tableOf(owner.junctionEntityMetadata as EntityMetadata),
    from: joinOn(near, false),
    to: joinOn(far, true),
  };
  return { ...common, join: { through } };
}
