import {
  type Association,
  type ModelDescription,
  type ModelOptions,
  type ModelResource,
  resourceFromDescription,
} from '@filterspec/sql';
import type { Attributes, Model, ModelStatic, WhereOptions } from 'sequelize';
import { describeAttribute } from './field-types.js';
import { type AnyModel, connectionOf, isScoped, scopeOf } from './internals.js';
import { tableOf } from './tables.js';
import { baseQueryOf } from './visible-rows.js';

/** What Sequelize's four kinds of association have between them. The keys are attribute names. */
export interface SequelizeAssociation {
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
export function resourceFromModel<
  M extends Model,
  const Options extends ModelOptions<keyof Attributes<M> & string>,
>(model: ModelStatic<M>, options: Options): ModelResource<M, Options> {
  return resourceFromDescription(describeModel(model), options) as ModelResource<M, Options>;
}

function describeModel(model: AnyModel): ModelDescription<AnyModel> {
  const dialect = connectionOf(model).getDialect();
  const attributes = Object.entries(model.getAttributes());
  const virtual = attributes
    .filter(([, { type }]) => (type as { key?: string }).key === 'VIRTUAL')
    .map(([name]) => name);
  const stored = attributes.filter(([name]) => !virtual.includes(name));
  return {
    model,
    name: model.name,
    table: { ...tableOf(model), baseQuery: baseQueryOf(model) },
    key: model.primaryKeyAttributes,
    attributes: new Map(
      stored.map(([name, attribute]) => [name, describeAttribute(attribute, dialect)]),
    ),
    virtual,
    associations: new Map(
      Object.entries(model.associations).map(([name, association]) => [
        name,
        () => describeAssociation(association as unknown as SequelizeAssociation),
      ]),
    ),
  };
}

/** An association as the SQL layer takes it. */
export function describeAssociation(association: SequelizeAssociation): Association<AnyModel> {
  const { associationType, source, target, foreignKey, scope, through } = association;
  const column = (model: AnyModel, attribute = model.primaryKeyAttribute): string =>
    model.getAttributes()[attribute]?.field ?? attribute;
  const common = {
    many: associationType.endsWith('Many'),
    native: association,
    nativeTarget: target,
    counterpartOf: (related: AnyModel | undefined): AnyModel => withScopeOf(related, target),
    target: (): ModelDescription<AnyModel> => describeModel(target),
    // As in an `include`, a scoped model takes the place of the association's.
    baseQuery: (related: AnyModel = target): (() => string | undefined) =>
      baseQueryOf(isScoped(target) && !isScoped(related) ? target : related, scope),
  };
  if (associationType === 'BelongsTo') {
    return {
      ...common,
      join: { on: { [column(source, foreignKey)]: column(target, association.targetKey) } },
    };
  }
  const from = column(source, association.sourceKey);
  if (associationType !== 'BelongsToMany') {
    return { ...common, join: { on: { [from]: column(target, foreignKey) } } };
  }
  const link = {
    ...tableOf(through.model),
    baseQuery: baseQueryOf(through.model, through.scope),
    from: { [from]: column(through.model, foreignKey) },
    to: { [column(through.model, association.otherKey)]: column(target, association.targetKey) },
  };
  return { ...common, join: { through: link } };
}

/** One tenant's model with the scope that a resource gave another's. */
function withScopeOf(related: AnyModel | undefined, target: AnyModel): AnyModel {
  if (related === undefined || !isScoped(related)) {
    return target;
  }
  if (scopeOf(related).include !== undefined) {
    const problem = `The scope of ${related.name} includes models of the schema that its resource was made from`;
    throw new TypeError(
      `${problem}. Put the scope on the association, or make a resource for each schema.`,
    );
  }
  return target.scope(scopeOf(related) as never);
}
