// Relations lead where an `include` of the source's model would.
import type { Resource } from '@filterspec/core';
import type { TableDefinition } from '@filterspec/core/backend';
import { type Association, followSource, type Locate } from '@filterspec/sql';
import type { FindOptions, IncludeOptions } from 'sequelize';
import { dialectOf } from './dialect.js';
import { type AnyModel, connectionOf } from './internals.js';
import { describeAssociation, type SequelizeAssociation } from './resource-from-model.js';
import { declaredTableOf, hasSchemas } from './tables.js';

/**
 * Locates the related tables of `resource` for a request on `model`. `include` is the caller's own:
 * where it joins a model in another schema, relations to that model lead there too.
 */
export function followModels(
  model: AnyModel,
  resource: Resource,
  include: FindOptions['include'],
): Locate {
  const { schema, delimiter } = declaredTableOf(model);
  const locate = followSource<AnyModel>(
    {
      root: model,
      schema,
      dialect: dialectOf(model).name,
      association: (owner, name) => associationOf(owner, name, includedModels(include)),
      modelsOf: (table) =>
        Object.values(connectionOf(model).models)
          .filter((other) => declaredTableOf(other).table === table)
          .map((other) => ({ model: other, schema: declaredTableOf(other).schema })),
    },
    resource,
  );
  if (schema === undefined || hasSchemas(model)) {
    return locate;
  }
  return withPrefixes(locate, schema, delimiter);
}

function associationOf(
  owner: AnyModel,
  name: string,
  included: readonly AnyModel[],
): Association<AnyModel> | undefined {
  const association = owner.associations[name] as unknown as SequelizeAssociation | undefined;
  if (association === undefined) {
    return undefined;
  }
  const { target, through } = association;
  const moved = {
    target: inIncludedSchema(target, included),
    through: through && { ...through, model: inIncludedSchema(through.model, included) },
  };
  const isMoved = moved.target !== target || moved.through?.model !== through?.model;
  if (!isMoved) {
    return describeAssociation(association);
  }
  // The application's association must not change, so an object that inherits from it does.
  return describeAssociation(Object.assign(Object.create(association), moved));
}

/** The model, in the schema that the caller's includes give it. */
function inIncludedSchema(model: AnyModel, included: readonly AnyModel[]): AnyModel {
  const namesake = included.find((other) => other.name === model.name) ?? model;
  const { schema, delimiter } = declaredTableOf(namesake);
  if (schema === declaredTableOf(model).schema) {
    return model;
  }
  return model.schema(schema as string, { schemaDelimiter: delimiter });
}

/** The models that the includes name, at any depth. */
function includedModels(include: FindOptions['include']): AnyModel[] {
  return [include ?? []].flat().flatMap((item) => {
    if (isModel(item)) {
      return [item];
    }
    const options = item as IncludeOptions & { through?: { model?: unknown } };
    const named = [options.model, options.through?.model].filter(isModel);
    return [...named, ...includedModels(options.include)];
  });
}

function isModel(value: unknown): value is AnyModel {
  return typeof value === 'function';
}

/**
 * On SQLite and MySQL, Sequelize makes a schema a prefix of the table's name. So a table that
 * `locate` has moved to the source's schema `acme` becomes the table `acme.albums`, in no schema.
 */
function withPrefixes(locate: Locate, schema: string, delimiter: string): Locate {
  const prefixed = (
    found: TableDefinition,
    declared: TableDefinition | undefined,
  ): TableDefinition => {
    const wasMoved = found.schema === schema && declared?.schema !== schema;
    if (!wasMoved) {
      return found;
    }
    return { ...found, table: schema + delimiter + found.table, schema: undefined };
  };
  return (hop) => {
    const { table, link, locate: next } = locate(hop);
    return {
      table: prefixed(table, hop.join.table),
      link: link && prefixed(link, hop.join.link?.table),
      locate: next && withPrefixes(next, schema, delimiter),
    };
  };
}
