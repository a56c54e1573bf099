// The options with which `findAll` would run its query.
import type { FindOptions, WhereOptions } from 'sequelize';
import { bothOf } from './conditions.js';
import {
  type AnyModel,
  ambientTransactionOf,
  type Completed,
  completeWithHooks,
  hasStockFindAll,
  scopedOptions,
  utilitiesOf,
} from './internals.js';
import { throughOwnFindAll } from './own-find-all.js';

/** The model's scope, narrowed by `where`. Sequelize itself would let `where` replace the scope's conditions. */
export function narrowedScope(model: AnyModel, { where, ...options }: FindOptions): FindOptions {
  const scoped = scopedOptions(model, options);
  if (scoped.where === undefined && where === undefined) {
    return scoped;
  }
  const own = utilitiesOf(model).cloneDeep({ where }).where;
  return { ...scoped, where: bothOf(model, scoped.where, own) as WhereOptions };
}

/** What `model.findAll({ ...options, context })` would select, once its scope and its hooks have had their say. */
export async function completedOptions(
  model: AnyModel,
  options: FindOptions,
  context: unknown,
): Promise<Completed> {
  if (!hasStockFindAll(model)) {
    return throughOwnFindAll(model, options, context);
  }
  const completed = Object.assign(narrowedScope(model, options), { context });
  // Hooks see these defaults of `findAll`.
  completed.transaction =
    completed.transaction === undefined ? ambientTransactionOf(model) : completed.transaction;
  Object.assign(completed, { hooks: (completed as { hooks?: boolean }).hooks ?? true });
  await completeWithHooks(model, completed);
  return { model, options: completed };
}
