// Relations lead where an `include` of the source's model would.
import type { Resource } from '@filterspec/core';
import type { TableDefinition } from '@filterspec/core/backend';
import { type Association, followSource, type Locate } from '@filterspec/sql';
import type { FindOptions, IncludeOptions } from 'sequelize';
import { dialectOf } from './dialect.js';
import { type AnyModel, connectionOf } from './internals.js';
import { describeAssociation, type SequelizeAssociation } from './resource-from-model.js';
import { declaredTableOf, hasSchemas } from './tables.js';

/** `include` is the caller's own. Where it joins a model in another schema, relations to that model do too. */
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
  return schema === undefined || hasSchemas(model)
    ? locate
    : withPrefixes(locate, schema, delimiter);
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
  const asIncluded = (own: AnyModel): AnyModel => {
    const { schema, delimiter } = declaredTableOf(
      included.find((other) => other.name === own.name) ?? own,
    );
    return schema === declaredTableOf(own).schema
      ? own
      : own.schema(schema as string, { schemaDelimiter: delimiter });
  };
  const { target, through } = association;
  const moved = {
    target: asIncluded(target),
    through: through && { ...through, model: asIncluded(through.model) },
  };
  const isMoved = moved.target !== target || moved.through?.model !== through?.model;
  return describeAssociation(
    isMoved ? Object.assign(Object.create(association), moved) : association,
  );
}

/** The models that the includes name, at any depth. */
function includedModels(include: FindOptions['include']): AnyModel[] {
  return [include ?? []].flat().flatMap((item) => {
    if (typeof item === 'function') {
      return [item as AnyModel];
    }
    const {
      model,
      through,
      include: nested,
    } = item as IncludeOptions & { through?: { model?: unknown } };
    const named = [model, through?.model].filter(
      (other) => typeof other === 'function',
    ) as AnyModel[];
    return [...named, ...includedModels(nested)];
  });
}

/** On SQLite and MySQL, a table that has been put in the source's schema has that for a prefix. */
function withPrefixes(locate: Locate, schema: string, delimiter: string): Locate {
  const prefixed = (
    found: TableDefinition,
    declared: TableDefinition | undefined,
  ): TableDefinition =>
    found.schema === schema && declared?.schema !== schema
      ? { ...found, table: schema + delimiter + found.table, schema: undefined }
      : found;
  return (hop) => {
    const { table, link, locate: next } = locate(hop);
    return {
      table: prefixed(table, hop.join.table),
      link: link && prefixed(link, hop.join.link?.table),
      locate: next && withPrefixes(next, schema, delimiter),
    };
  };
}
