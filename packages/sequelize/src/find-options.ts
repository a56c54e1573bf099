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

/**
 * The model's scope, narrowed by `where`. Sequelize itself would let `where.tenantId` replace the
 * scope's condition on `tenantId`.
 */
export function narrowedScope(model: AnyModel, { where, ...options }: FindOptions): FindOptions {
  const scoped = scopedOptions(model, options);
  if (scoped.where === undefined && where === undefined) {
    return scoped;
  }
  const own = utilitiesOf(model).cloneDeep({ where }).where;
  return { ...scoped, where: bothOf(model, scoped.where, own) as WhereOptions };
}

/** What `model.findAll({ ...options, context })` would select, after its scope and its hooks. */
export async function completedOptions(
  model: AnyModel,
  options: FindOptions,
  context: unknown,
): Promise<Completed> {
  if (!hasStockFindAll(model)) {
    return throughOwnFindAll(model, options, context);
  }
  const completed: FindOptions & { context?: unknown; hooks?: boolean } = narrowedScope(
    model,
    options,
  );
  completed.context = context;
  // `findAll` sets these two before its hooks run. A transaction of null means none, and stays.
  if (completed.transaction === undefined) {
    completed.transaction = ambientTransactionOf(model);
  }
  completed.hooks ??= true;
  await completeWithHooks(model, completed);
  return { model, options: completed };
}
