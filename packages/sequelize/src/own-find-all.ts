// An application may override `findAll`, to add its tenant or to drop rows that a user may not see.
import type { FindOptions, Model, WhereOptions } from 'sequelize';
import { bothOf } from './conditions.js';
import {
  type AnyModel,
  type Completed,
  completeWithoutHooks,
  interceptSelect,
  scopeOf,
} from './internals.js';
import { primaryKeyColumns } from './tables.js';

/** The methods of an array by which no row can be dropped. */
const KEEPS_ROWS: readonly (string | symbol)[] = ['forEach', 'map', 'sort', 'reverse'];

/**
 * The query that the application's `findAll` leads to. It first gets no rows for an answer. If it then does anything
 * by which it could drop some, it is run in full, and its rows are found again by their primary keys.
 */
export async function throughOwnFindAll(
  model: AnyModel,
  given: FindOptions,
  context: unknown,
): Promise<Completed> {
  const where =
    given.where === undefined ? {} : { where: bothOf(model, scopeOf(model).where, given.where) };
  const options = Object.assign(
    { ...given, ...where },
    { context, rejectOnEmpty: false },
  ) as FindOptions;

  let mayDropRows = false;
  let timesReturned = 0;
  const noRows: unknown[] = new Proxy([], {
    get(rows, name) {
      // Each async function that returns the rows looks for `then`. Sequelize's own reading ends with the second.
      if (name === 'then') {
        timesReturned++;
      } else if (KEEPS_ROWS.includes(name)) {
        return () => noRows;
      } else if (timesReturned >= 2) {
        mayDropRows = true;
      }
      return Reflect.get(rows, name);
    },
  });
  const { marker, selects } = interceptSelect(model, noRows);
  const result = await model.findAll({ ...options, ...marker });

  const [select] = selects;
  if (select === undefined) {
    // It has not passed all its options on, so its query has really run.
    return byPrimaryKeys(everyRowOf(modelOf(result) ?? model, options), result);
  }
  if (selects.length === 1 && result === noRows && !mayDropRows) {
    return select;
  }
  // A second query may add rows, so the conditions of the first need not hold.
  const wider = selects.length === 1 ? select : everyRowOf(select.model, options);
  return byPrimaryKeys(wider, await model.findAll(options));
}

/** The model that made the rows, which may be in another schema than the one that was asked. */
function modelOf(rows: readonly Model[]): AnyModel | undefined {
  const maker = rows?.[0]?.constructor as AnyModel | undefined;
  return maker?.sequelize === undefined ? undefined : maker;
}

/** A query for the model's whole table, which runs as one with `options` would. */
function everyRowOf(model: AnyModel, options: FindOptions): Completed {
  const { transaction, logging, benchmark, useMaster, searchPath, context } = options as Record<
    string,
    unknown
  >;
  const completed = {
    transaction,
    logging,
    benchmark,
    useMaster,
    searchPath,
    context,
    paranoid: false,
  } as FindOptions;
  completeWithoutHooks(model, completed);
  return { model, options: completed };
}

/** Narrows a query to these of its rows. */
function byPrimaryKeys({ model, options }: Completed, rows: readonly Model[]): Completed {
  const key = model.primaryKeyAttributes;
  const valuesOf = (row: Model): unknown[] =>
    key.map((name) => (row.dataValues ?? (row as unknown as Record<string, unknown>))[name]);
  const keys = Array.isArray(rows) ? rows.map(valuesOf) : undefined;
  if (key.length === 0 || keys === undefined || keys.flat().includes(undefined)) {
    const advice = 'Put its conditions in a scope or a beforeFind hook, or use toFindOptions.';
    throw new TypeError(
      `The findAll of ${model.name} gives something other than rows with a primary key. ${advice}`,
    );
  }
  const columns = primaryKeyColumns(model);
  const byColumn = (values: unknown[]): object =>
    Object.fromEntries(columns.map((column, i) => [column, values[i]]));
  const isListed =
    key.length === 1 ? byColumn([keys.flat()]) : { [Symbol.for('or')]: keys.map(byColumn) };
  const where = {
    [Symbol.for('and')]: [bothOf(model, options.where, undefined), isListed],
  } as WhereOptions;
  const uncut = {
    ...options,
    where,
    subQuery: false,
    order: undefined,
    limit: undefined,
    offset: undefined,
  };
  return { model, options: uncut, isChosenByKey: true };
}
