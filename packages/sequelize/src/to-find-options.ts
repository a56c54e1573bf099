import type { QueryInput, Resource } from '@filterspec/core';
import {
  type ApplyOptions,
  type CallerQuery,
  fragmentsFor,
  identifier,
  planFor,
  readCallerQuery,
  type Sql,
  takesCondition,
} from '@filterspec/sql';
import type {
  Attributes,
  FindAndCountOptions,
  FindOptions,
  Model,
  ModelStatic,
  Utils,
} from 'sequelize';
import { bothOf, hasLooseOr, rawTexts } from './conditions.js';
import { dialectOf } from './dialect.js';
import { narrowedScope } from './find-options.js';
import {
  type AnyModel,
  completeWithoutHooks,
  connectionOf,
  interceptingOption,
  mayChangeOptions,
  scopeOf,
} from './internals.js';
import { LateCondition } from './late-condition.js';
import { orderOptions } from './order-options.js';
import { checkWhereIsInReach, filtersWrongly } from './paging-faults.js';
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
  const cuts = [scope, own].map((each) => hasRawCut(model, each, paging));
  const hasCut = cuts.includes(true);
  const hasIncludes = own.include !== undefined || scope.include !== undefined;
  // Merging the scope makes a deep copy, which most calls can do without.
  const scoped = hasCut || hasIncludes ? narrowedScope(model, own) : {};
  const cut = hasCut ? { order: scoped.order } : undefined;
  const isFaulty = paging && pagesWrongly(model, scoped);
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
  const condition = text(where);
  let literal = connectionOf(model).Sequelize.literal(condition);
  if (cut !== undefined || isFaulty || (paging && mayChangeOptions(model))) {
    const late = new LateCondition(model, { resource, target, condition, page, cut });
    literal = late.literal;
    Object.assign(findOptions, interceptingOption(model, late.complete.bind(late)));
  }
  findOptions.where = narrowedWhere(model, own.where, literal);
  if (page !== undefined) {
    Object.assign(findOptions, orderOptions(model, own, page, text));
    findOptions.limit = page.limit;
    findOptions.offset = page.offset;
  }
  return findOptions;
}

/**
 * Whether raw SQL keeps only some rows, by DISTINCT ON or by a limit in the order. Throws a
 * `TypeError` for any other limit, and for an offset that would stay in the query.
 */
function hasRawCut(model: AnyModel, options: FindOptions, replacesOrder: boolean): boolean {
  const { attributes, where, group, having, order, groupedLimit } = options;
  const cutsIn = (part: unknown): CallerQuery[] =>
    rawTexts(model, part)
      .map((text) => readCallerQuery(`SELECT ${text}`, dialectOf(model).name))
      .filter((query) => !takesCondition(query));
  const inOrder = cutsIn(order);
  const elsewhere = cutsIn([attributes, where, group, having]);
  // `LIMIT 5` has two tokens, and an offset takes more.
  const keepsOffset = !replacesOrder && inOrder.some(({ clauses }) => clauses.limit.length > 2);
  const staysLimited = elsewhere.some(({ list }) => list.distinctOn === undefined);
  if (isCut(options) || groupedLimit !== undefined || keepsOffset || staysLimited) {
    throw new TypeError(
      'A filter beside a limit or an offset would let other rows in. Use the resource’s limits, or paginate.',
    );
  }
  return inOrder.length > 0 || elsewhere.length > 0;
}

/** Whether a limit would change which rows the options choose. Throws if there is no cure. */
function pagesWrongly(model: AnyModel, scoped: FindOptions): boolean {
  if (scoped.include === undefined) {
    return false;
  }
  const options = { ...scoped, limit: 1 };
  completeWithoutHooks(model, options);
  checkWhereIsInReach(model, options);
  return filtersWrongly(model, options);
}

function narrowedWhere(
  model: AnyModel,
  own: FindOptions['where'],
  condition: Utils.Literal,
): FindOptions['where'] {
  const { options } = connectionOf(model);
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
  return { ...where, [key]: condition };
}
