import type { TableDefinition } from '@filterspec/core/backend';
import {
  type Association,
  type ModelDescription,
  type ModelOptions,
  type ModelResource,
  resourceFromDescription,
} from '@filterspec/sql';
import type { Attributes, Model, ModelStatic, WhereOptions } from 'sequelize';
import { describeAttribute } from './field-types.js';
import { type AnyModel, connectionOf } from './internals.js';
import { visibleRows } from './visible-rows.js';

/** What Sequelize's four kinds of association have between them. The keys are attribute names. */
interface SequelizeAssociation {
  readonly associationType: 'BelongsTo' | 'HasOne' | 'HasMany' | 'BelongsToMany';
  readonly source: AnyModel;
  readonly target: AnyModel;
  readonly foreignKey: string;
  readonly otherKey: string;
  readonly sourceKey?: string;
  readonly targetKey?: string;
  readonly scope?: WhereOptions;
  readonly through: { readonly model: AnyModel; readonly scope?: WhereOptions };
}

/** A resource that exposes the listed attributes and associations of a model, and nothing else. */
export function resourceFromModel<M extends Model, const Options extends ModelOptions<keyof Attributes<M> & string>>(
  model: ModelStatic<M>,
  options: Options,
): ModelResource<M, Options> {
  return resourceFromDescription(describeModel(model), options) as ModelResource<M, Options>;
}

export function tableOf(model: AnyModel): TableDefinition {
  const name = model.getTableName();
  if (typeof name === 'string') return { table: name };
  // Elsewhere Sequelize makes the schema a prefix of the table's name.
  if (connectionOf(model).getDialect() === 'postgres') return { table: name.tableName, schema: name.schema };
  return { table: name.schema + (name.delimiter || '.') + name.tableName };
}

function describeModel(model: AnyModel): ModelDescription {
  const dialect = connectionOf(model).getDialect();
  const stored = Object.entries(model.getAttributes()).filter(
    ([, { type }]) => (type as { key?: string }).key !== 'VIRTUAL',
  );
  return {
    name: model.name,
    table: { ...tableOf(model), baseQuery: () => visibleRows(model) },
    key: model.primaryKeyAttributes,
    attributes: new Map(stored.map(([name, attribute]) => [name, describeAttribute(attribute, dialect)])),
    associations: new Map(
      Object.entries(model.associations).map(([name, association]) => [
        name,
        () => describeAssociation(association as unknown as SequelizeAssociation),
      ]),
    ),
  };
}

function describeAssociation(association: SequelizeAssociation): Association {
  const { associationType, source, target, foreignKey, scope, through } = association;
  const column = (model: AnyModel, attribute = model.primaryKeyAttribute): string =>
    model.getAttributes()[attribute]?.field ?? attribute;
  const common = {
    many: associationType.endsWith('Many'),
    target: (): ModelDescription => describeModel(target),
    baseQuery: (): string | undefined => visibleRows(target, scope),
  };
  if (associationType === 'BelongsTo') {
    return { ...common, join: { on: { [column(source, foreignKey)]: column(target, association.targetKey) } } };
  }
  const from = column(source, association.sourceKey);
  if (associationType !== 'BelongsToMany') return { ...common, join: { on: { [from]: column(target, foreignKey) } } };
  const link = {
    ...tableOf(through.model),
    baseQuery: (): string | undefined => visibleRows(through.model, through.scope),
    from: { [from]: column(through.model, foreignKey) },
    to: { [column(through.model, association.otherKey)]: column(target, association.targetKey) },
  };
  return { ...common, join: { through: link } };
}
