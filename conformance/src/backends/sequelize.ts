import type { Resource } from '@filterspec/core';
import {
  explain,
  type PaginateOptions,
  paginate,
  resourceFromModel,
  toFindOptions,
} from '@filterspec/sequelize';
import { type DataType, DataTypes, type Model, type ModelStatic, Op, Sequelize } from 'sequelize';
import type { Database, EngineName } from '../databases/index.js';
import { mapValues } from '../map-values.js';
import { type Backend, CALLER_RANGE, type Request } from '../property/backend.js';
import { fieldOptions } from '../property/resources.js';
import {
  type Column,
  DECIMAL,
  LINKS,
  RESOURCE_NAMES,
  STATUSES,
  TABLE_NAMES,
  TABLES,
  type TableName,
} from '../property/tables.js';
import { entityOf, finerTimes, gapsOf, isNativeArray, modelResources } from './shared.js';

export function connectSequelize({ engine, url }: Database, timezone?: string): Sequelize {
  if (engine === 'sqlite') {
    return new Sequelize({ dialect: 'sqlite', storage: url, logging: false });
  }
  return new Sequelize(url, { logging: false, ...(timezone === undefined ? {} : { timezone }) });
}

function typeOf(column: Column, engine: EngineName): DataType {
  if (isNativeArray(column, engine)) {
    return DataTypes.ARRAY(column.kind === 'ints' ? DataTypes.INTEGER : DataTypes.STRING);
  }
  const json = engine === 'postgres' ? DataTypes.JSONB : DataTypes.JSON;
  return {
    int: DataTypes.INTEGER,
    bigint: DataTypes.BIGINT,
    string: DataTypes.STRING,
    text: DataTypes.TEXT,
    decimal: DataTypes.DECIMAL(DECIMAL.precision, DECIMAL.scale),
    double: DataTypes.DOUBLE,
    float4: engine === 'postgres' ? DataTypes.REAL : DataTypes.FLOAT,
    boolean: DataTypes.BOOLEAN,
    enum: DataTypes.ENUM(...STATUSES),
    uuid: DataTypes.UUID,
    date: DataTypes.DATEONLY,
    datetime: DataTypes.DATE(6),
    inet: engine === 'postgres' ? DataTypes.INET : DataTypes.STRING,
    strings: json,
    ints: json,
    json,
  }[column.kind];
}

function defineModels(
  sequelize: Sequelize,
  engine: EngineName,
): Record<TableName, ModelStatic<Model>> {
  const models = mapValues(TABLES, (columns, name) => {
    const attributes = columns.map((column) => [
      column.attribute,
      {
        type: typeOf(column, engine),
        field: column.name,
        allowNull: column.nullable,
        primaryKey: column.primary,
      },
    ]);
    const paranoid = columns.some(({ attribute }) => attribute === 'deletedAt');
    const options = {
      tableName: name,
      paranoid,
      timestamps: paranoid,
      createdAt: false,
      updatedAt: false,
    };
    return sequelize.define(name.toUpperCase(), Object.fromEntries(attributes), options);
  });
  for (const name of RESOURCE_NAMES) {
    for (const [as, { target, many, on, through }] of Object.entries(LINKS[name])) {
      const common = { as, constraints: false };
      if (through) {
        models[name].belongsToMany(models[target], {
          ...common,
          through: models.book_labels,
          foreignKey: through[0],
          otherKey: through[1],
        });
      } else if (many) {
        models[name].hasMany(models[target], { ...common, sourceKey: on[0], foreignKey: on[1] });
      } else {
        models[name].belongsTo(models[target], { ...common, foreignKey: on[0], targetKey: on[1] });
      }
    }
  }
  return models;
}

export async function sequelizeBackend(database: Database): Promise<Backend> {
  const { engine } = database;
  const sequelize = connectSequelize(database, '+05:30');
  const models = defineModels(sequelize, engine);
  await sequelize.sync();
  const resources = modelResources((name, options) =>
    resourceFromModel(models[name], { ...options, fields: fieldOptions(name, engine) }),
  );

  const argumentsOf = ({
    resource,
    input,
    format,
    context,
    now,
    narrowed,
  }: Request): [ModelStatic<Model>, Resource, string, PaginateOptions] => {
    const key = (TABLES[resource][0] as Column).attribute;
    const where = {
      [Op.or]: [
        { [key]: { [Op.lt]: CALLER_RANGE.below } },
        { [key]: { [Op.gt]: CALLER_RANGE.above } },
      ],
    };
    return [
      models[resource],
      resources[resource],
      input,
      { format, context, now, ...(narrowed ? { where } : {}) },
    ];
  };
  return {
    name: `sequelize/${engine}`,
    gaps: gapsOf(engine, false),
    async load(world) {
      for (const name of TABLE_NAMES) {
        await models[name].destroy({ where: {}, force: true });
        await models[name].bulkCreate(world[name].map((row) => entityOf(name, row)));
      }
      // bulkCreate writes numbers as literals, and SQLite 3.52 reads some of those one bit off. An update binds them.
      for (const { id, score } of engine === 'sqlite' ? world.books : []) {
        await models.books.update({ score }, { where: { id }, paranoid: false });
      }
      for (const statement of finerTimes(world, engine)) {
        await sequelize.query(statement);
      }
    },
    paginate: (request) => paginate(...argumentsOf(request)),
    async attach(request) {
      const [model, resource, input, options] = argumentsOf(request);
      // A joined relation makes Sequelize page in a subquery, which is the harder case.
      const include = Object.keys(LINKS[request.resource])
        .slice(-1)
        .map((association) => ({ association, required: false }));
      const rows = await model.findAll(
        toFindOptions(model, resource, input, {
          ...options,
          include: request.resource === 'books' ? include : [],
        }),
      );
      return rows.map((row) => resource.key.map(({ name }) => row.get(name)));
    },
    sql: async (request) =>
      (await explain(...argumentsOf(request))).statements.map(({ sql }) => sql),
    async close() {
      await sequelize.close();
      await database.drop();
    },
  };
}
