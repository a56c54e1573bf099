import type { Resource } from '@filterspec/core';
import { resolveStorageZone } from '@filterspec/core/backend';
import { type SourceOptions, type Target, withRelatedSchema } from '@filterspec/sql';
import type { FindOptions } from 'sequelize';
import { dialectOf } from './dialect.js';
import { followModels } from './follow-models.js';
import { type AnyModel, connectionOf } from './internals.js';

/** What the SQL layer must know about the model's connection, for a request on `resource`. */
export function targetOf(
  model: AnyModel,
  resource: Resource,
  include: FindOptions['include'],
  { relatedSchema }: SourceOptions,
): Target {
  const dialect = dialectOf(model);
  const zone = resolveStorageZone(connectionOf(model).options.timezone ?? 'UTC');
  const byModels = followModels(model, resource, include);
  const locate = withRelatedSchema(byModels, relatedSchema, resource, dialect.name);
  return { dialect, zone, locate };
}
