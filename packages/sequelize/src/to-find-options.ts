import type { QueryInput, Resource } from '@filterspec/core';
import {
  type ApplyOptions,
  fragmentsFor,
  identifier,
  planFor,
  readCallerQuery,
  type Sql,
  takesCondition,
} from '@filterspec/sql';
import type { Attributes, FindAndCountOptions, FindOptions, Model, ModelStatic } from 'sequelize';
import { bothOf, hasLooseOr, rawTexts } from './conditions.js';
import { dialectOf } from './dialect.js';
import { type AnyModel, connectionOf, scopeOf } from './internals.js';
import { orderOptions } from './order-options.js';
import { checkCanPage } from './paging-faults.js';
import { toText } from './render.js';
import { targetOf } from './target.js';
import { isCut } from './visible-rows.js';

/** Sequelize merges conditions key by key, so each of ours is numbered to keep it from the next. */
let nextCondition = 0;

/**
 * Options for `model.findAll` or `findAndCountAll` that narrow by a request, with its order and
 * page. Give your own `where`, `include` and `attributes` here, and do not merge them afterwards.
 *
 * @throws `FilterError` for a bad request, and `TypeError` for options or a scope that cannot be
 * narrowed, such as one with a limit.
 *
 * @example
 * ```ts
 * import { resourceFromModel, toFindOptions } from '@filterspec/sequelize';
 * import { DataTypes, Sequelize } from 'sequelize';
 *
 * const sequelize = new Sequelize({ dialect: 'sqlite', storage: ':memory:', logging: false });
 * const Track = sequelize.define('Track', { name: DataTypes.STRING });
 * await sequelize.sync();
 * await Track.bulkCreate([{ name: 'Intro' }, { name: 'Rise' }, { name: 'Fall' }]);
 *
 * const tracks = resourceFromModel(Track, { fields: ['id', 'name'] });
 * const found = await Track.findAll(toFindOptions(Track, tracks, 'filter=id gt 1&sort=name'));
 * console.log(found.map((track) => track.get('name'))); // [ 'Fall', 'Rise' ]
 * await sequelize.close();
 * ```
 */
export function toFindOptions<M extends Model>(
  model: ModelStatic<M>,
  resource: Resource,
  input: QueryInput,
  options: ApplyOptions &
    Omit<FindAndCountOptions<Attributes<M>>, 'order' | 'limit' | 'offset'> = {},
): FindOptions<Attributes<M>> {
  const { context, now, format, requireFilter, relatedSchema, paging = true, ...own } = options;
  const scope = scopeOf(model);
  checkTakesCondition(model, scope);
  checkTakesCondition(model, own);
  if (paging) {
    checkCanPage(model, own);
  }
  const includes = [own.include ?? [], scope.include ?? []].flat();
  const target = targetOf(model, resource, includes, options);
  const plan = planFor(target, resource, input, options);
  const { where, page } = fragmentsFor(target, plan, identifier(model.name), paging);
  const text = (fragment: Sql): string => toText(model, target, fragment);

  const findOptions: FindOptions & { context?: unknown } = { ...own };
  if (context !== undefined) {
    // A beforeFind hook may read it, as it can in `paginate`.
    findOptions.context = context;
  }
  findOptions.where = narrowedWhere(model, own.where, text(where));
  if (page !== undefined) {
    Object.assign(findOptions, orderOptions(model, own, page, text));
    findOptions.limit = page.limit;
    findOptions.offset = page.offset;
  }
  return findOptions;
}

function checkTakesCondition(model: AnyModel, options: FindOptions): void {
  const { attributes, where, group, having, order, groupedLimit } = options;
  const cutsRows = (text: string): boolean =>
    !takesCondition(readCallerQuery(`SELECT ${text}`, dialectOf(model).name));
  const hasRawCut = rawTexts(model, [attributes, where, group, having, order]).some(cutsRows);
  if (isCut(options) || groupedLimit !== undefined || hasRawCut) {
    throw new TypeError(
      'A filter beside a limit, an offset or DISTINCT ON would let other rows in. Use the resource’s limits, or paginate.',
    );
  }
}

function narrowedWhere(
  model: AnyModel,
  own: FindOptions['where'],
  condition: string,
): FindOptions['where'] {
  const { options, Sequelize } = connectionOf(model);
  const scope = scopeOf(model).where;
  const strategy =
    (model.options as { whereMergeStrategy?: string }).whereMergeStrategy ??
    options.define?.whereMergeStrategy;
  if (strategy === 'and' && hasLooseOr(model, scope)) {
    throw new TypeError(
      `A scope of ${model.name} has a raw OR outside parentheses, which would bypass any further condition.`,
    );
  }
  // By default a key of `where` replaces the same key of the scope. Repeating the scope's keys thus
  // replaces its raw conditions with ones in parentheses.
  const repeated = strategy === 'and' ? undefined : scope;
  const where = bothOf(model, repeated, own);
  const key = `filterspec_${nextCondition}`;
  nextCondition++;
  return { ...where, [key]: Sequelize.literal(condition) };
}
