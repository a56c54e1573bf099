import { applyFilter, explain, paginate, resourceFromEntity } from '@filterspec/typeorm';
import type * as TypeOrm from 'typeorm';
import type { Database, EngineName } from '../databases/index.js';
import { mapValues } from '../map-values.js';
import { type Backend, CALLER_RANGE, type Request } from '../property/backend.js';
import { fieldOptions } from '../property/resources.js';
import {
  type Column,
  columnName,
  DECIMAL,
  LINKS,
  type Link,
  type ResourceName,
  STATUSES,
  TABLE_NAMES,
  TABLES,
} from '../property/tables.js';
import { entityOf, finerTimes, gapsOf, isNativeArray, modelResources } from './shared.js';

export type TypeOrmModule = Pick<typeof TypeOrm, 'DataSource' | 'EntitySchema'>;

async function connectTypeOrm(
  { DataSource }: TypeOrmModule,
  { engine, url, run }: Database,
  entities: TypeOrm.DataSourceOptions['entities'],
): Promise<TypeOrm.DataSource> {
  const common = { entities, synchronize: true };
  if (engine === 'sqlite') {
    return new DataSource({ ...common, type: 'better-sqlite3', database: url }).initialize();
  }
  const isMariadb =
    engine === 'mysql' &&
    /mariadb/i.test(String((await run('SELECT VERSION() AS version'))[0]?.version));
  return new DataSource({
    ...common,
    type: isMariadb ? 'mariadb' : engine,
    url,
  } as TypeOrm.DataSourceOptions).initialize();
}

function typeOf(column: Column, engine: EngineName): TypeOrm.EntitySchemaColumnOptions {
  if (isNativeArray(column, engine)) {
    return { type: column.kind === 'ints' ? 'integer' : 'text', array: true };
  }
  const json = { type: engine === 'sqlite' ? 'simple-json' : 'json' } as const;
  const types: Record<Column['kind'], TypeOrm.EntitySchemaColumnOptions> = {
    int: { type: 'integer' },
    bigint: { type: 'bigint' },
    string: { type: 'varchar' },
    text: { type: 'text' },
    decimal: { type: 'decimal', ...DECIMAL },
    double: { type: 'double precision' },
    float4: { type: engine === 'mysql' ? 'float' : 'real' },
    boolean: { type: 'boolean' },
    enum: { type: 'simple-enum', enum: [...STATUSES] },
    uuid: { type: engine === 'sqlite' ? 'varchar' : 'uuid' },
    date: { type: 'date' },
    datetime: { type: engine === 'postgres' ? 'timestamp' : 'datetime', precision: 6 },
    inet: { type: engine === 'postgres' ? 'inet' : 'varchar' },
    strings: json,
    ints: json,
    json,
  };
  return types[column.kind];
}

function relationOf(
  name: ResourceName,
  { target, many, on, through }: Link,
): TypeOrm.EntitySchemaRelationOptions {
  const inverseSide = Object.entries(LINKS[target]).find(
    ([, other]) =>
      other.target === name &&
      other.on[0] === on[1] &&
      other.on[1] === on[0] &&
      other.through?.[0] === through?.[1],
  )?.[0];
  const common = { target, inverseSide, createForeignKeyConstraints: false };
  if (through === undefined) {
    const joinColumn = { name: columnName(name, on[0]), referencedColumnName: on[1] };
    return many
      ? { ...common, type: 'one-to-many' }
      : { ...common, type: 'many-to-one', joinColumn };
  }
  const joinTable = {
    name: 'book_labels',
    joinColumn: { name: 'book_id' },
    inverseJoinColumn: { name: 'label_id' },
  };
  return { ...common, type: 'many-to-many', ...(name === 'books' ? { joinTable } : {}) };
}

export async function typeormBackend(
  typeorm: TypeOrmModule,
  version: string,
  database: Database,
): Promise<Backend> {
  const { engine } = database;
  const schemas = mapValues(LINKS, (links, name) => {
    const columns = TABLES[name].map((column) => [
      column.attribute,
      {
        ...typeOf(column, engine),
        name: column.name,
        nullable: column.nullable,
        primary: column.primary,
        deleteDate: column.attribute === 'deletedAt',
      },
    ]);
    const relations = mapValues(links, (link) => relationOf(name, link));
    return new typeorm.EntitySchema<TypeOrm.ObjectLiteral>({
      name,
      tableName: name,
      columns: Object.fromEntries(columns),
      relations,
    });
  });
  const dataSource = await connectTypeOrm(typeorm, database, Object.values(schemas));
  const resources = modelResources((name, options) => {
    const fields = {
      ...fieldOptions(name, engine),
      ...(name === 'books' && engine === 'sqlite' ? { uid: { type: 'uuid' as const } } : {}),
    };
    return resourceFromEntity(dataSource.getRepository(name), { ...options, fields });
  });

  const builderOf = ({
    resource,
    narrowed,
  }: Request): TypeOrm.SelectQueryBuilder<TypeOrm.ObjectLiteral> => {
    const key = `${resource}.${(TABLES[resource][0] as Column).attribute}`;
    const builder = dataSource.getRepository(resource).createQueryBuilder(resource);
    return narrowed
      ? builder
          .where(`${key} < :name`, { name: CALLER_RANGE.below })
          .orWhere(`${key} > :text`, { text: CALLER_RANGE.above })
      : builder;
  };
  return {
    name: `typeorm${version}/${engine}`,
    gaps: gapsOf(engine, true),
    load: (world) =>
      dataSource.transaction(async (manager) => {
        for (const name of TABLE_NAMES) {
          const rows = world[name].map((row) =>
            name === 'book_labels'
              ? { book_id: row.bookId, label_id: row.labelId }
              : entityOf(name, row),
          );
          await manager.query(`DELETE FROM ${name}`);
          if (rows.length > 0) {
            await manager
              .createQueryBuilder()
              .insert()
              .into(name)
              .values(rows)
              .updateEntity(false)
              .execute();
          }
        }
        for (const statement of finerTimes(world, engine)) {
          await manager.query(statement);
        }
      }),
    paginate: (request) =>
      paginate(builderOf(request), resources[request.resource], request.input, request),
    async attach(request) {
      const { resource, input, context, now } = request;
      // A joined relation makes TypeORM page in an outer query, which is the harder case.
      const builder =
        resource === 'books'
          ? builderOf(request).leftJoinAndSelect('books.reviews', 'review')
          : builderOf(request);
      const rows = await applyFilter(builder, resources[resource], input, {
        context,
        now,
      }).getMany();
      return rows.map((row) => resources[resource].key.map(({ name }) => row[name]));
    },
    async sql(request) {
      const { statements } = await explain(
        builderOf(request),
        resources[request.resource],
        request.input,
        request,
      );
      return statements.map(({ sql, params }) => `${sql} ${JSON.stringify(params)}`);
    },
    async close() {
      await dataSource.destroy();
      await database.drop();
    },
  };
}
