// The options with which `findAll` would run its query.
import type { FindOptions, WhereOptions } from 'sequelize';
import { bothOf } from './conditions.js';
import {
  type AnyModel,
  type Completed,
  completeWithHooks,
  hasStockFindAll,
  interceptSelect,
  scopedOptions,
  scopeOf,
  utilitiesOf,
} from './internals.js';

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
export async function completedOptions(model: AnyModel, options: FindOptions, context: unknown): Promise<Completed> {
  if (!hasStockFindAll(model)) {
    return throughOwnFindAll(model, options, context);
  }
  const completed = Object.assign(narrowedScope(model, options), { context });
  await completeWithHooks(model, completed);
  return { model, options: completed };
}

/** Methods by which an override would drop some of the rows that the query gave. */
const DROPS_ROWS = ['filter', 'flatMap', 'pop', 'shift', 'slice', 'splice'];

/** Calls the application's `findAll`, and answers its query with no rows. */
async function throughOwnFindAll(model: AnyModel, options: FindOptions, context: unknown): Promise<Completed> {
  let dropsRows = false;
  const noRows: unknown[] = new Proxy([], {
    get(rows, name) {
      dropsRows ||= DROPS_ROWS.includes(name as string);
      // Mapping keeps every row.
      return name === 'map' ? () => noRows : Reflect.get(rows, name);
    },
  });
  const where = bothOf(model, scopeOf(model).where, options.where) as WhereOptions;
  const { marker, selects } = interceptSelect(model, noRows);
  const result = await model.findAll({ ...options, ...marker, where, context, rejectOnEmpty: false } as FindOptions);

  const [select] = selects;
  const advice = 'Put its conditions in a scope or a beforeFind hook, or use toFindOptions.';
  if (select === undefined || selects.length > 1) {
    throw new TypeError(`The findAll of ${model.name} does not pass its options on to exactly one query. ${advice}`);
  }
  if (dropsRows || result !== noRows) {
    throw new TypeError(`The findAll of ${model.name} may drop rows after its query has run. ${advice}`);
  }
  return select;
}
