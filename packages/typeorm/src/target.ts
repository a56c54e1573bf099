import type { Resource } from '@filterspec/core';
import {
  type Dialect,
  followSource,
  type Locate,
  type MysqlSettings,
  mysqlDriverZone,
  postgresDriverZone,
  type SourceOptions,
  type Target,
  withRelatedSchema,
} from '@filterspec/sql';
import type { DataSource, EntityMetadata } from 'typeorm';
import { dialectOf } from './dialect.js';
import { type AnyBuilder, dataSourceOf, postgresDriverOf, stateOf } from './internals.js';
import { describeRelation } from './resource-from-entity.js';
import { tableOf } from './tables.js';

/** What the SQL layer must know about the builder's connection, for a request on `resource`. */
export function targetOf(
  builder: AnyBuilder,
  resource: Resource,
  { relatedSchema }: SourceOptions,
): Target {
  const dataSource = dataSourceOf(builder);
  const dialect = dialectOf(dataSource);
  const byEntities = followEntities(builder, resource, dialect);
  const locate = withRelatedSchema(byEntities, relatedSchema, resource, dialect.name);
  return { dialect, zone: zoneOf(dataSource, dialect), locate };
}

function zoneOf(dataSource: DataSource, { name }: Dialect): string {
  if (name === 'sqlite') {
    return 'UTC';
  }
  if (name === 'postgres') {
    return postgresDriverZone(postgresDriverOf(dataSource));
  }
  // TypeORM ignores a `?timezone=` in its own `url`, and lets `extra` override its other options.
  const { timezone, extra } = dataSource.options as { timezone?: string; extra?: MysqlSettings };
  return mysqlDriverZone({ timezone, ...extra });
}

/** Relations lead where the joins of the builder's own entities would. */
function followEntities(builder: AnyBuilder, resource: Resource, dialect: Dialect): Locate {
  const { mainAlias } = stateOf(builder);
  const dataSource = dataSourceOf(builder);
  const root = mainAlias.hasMetadata ? mainAlias.metadata : undefined;
  // A subquery says nothing about its schema, so it is taken to be in the data source's.
  const schemaOfPath =
    mainAlias.tablePath?.split('.').at(-2) ?? (dataSource.options as { schema?: string }).schema;
  return followSource<EntityMetadata>(
    {
      root,
      schema: root === undefined ? schemaOfPath : tableOf(root).schema,
      dialect: dialect.name,
      association(owner, name) {
        const relation = owner.relations.find(({ propertyPath }) => propertyPath === name);
        return relation && describeRelation(relation);
      },
      modelsOf: (table) =>
        dataSource.entityMetadatas
          .filter(
            (entity) => entity.tableName === table && entity.parentEntityMetadata === undefined,
          )
          .map((model) => ({ model, schema: tableOf(model).schema })),
    },
    resource,
  );
}
