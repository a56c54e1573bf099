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

/** Scopes and callers merge conditions key by key, so each of ours has a key of its own. */
let nextCondition = 0;

/**
 * Options for `model.findAll` or `findAndCountAll` that narrow by a request, with its order and page.
 * Give your own `where`, `include` and `attributes` here rather than merging them afterwards.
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
  const target = targetOf(
    model,
    resource,
    [own.include ?? [], scope.include ?? []].flat(),
    options,
  );
  const { where, page } = fragmentsFor(
    target,
    planFor(target, resource, input, options),
    identifier(model.name),
    paging,
  );
  const text = (fragment: Sql): string => toText(model, target, fragment);
  return {
    ...own,
    // A beforeFind hook may read it, as it can in `paginate`.
    ...(context === undefined ? {} : { context }),
    where: narrowedWhere(model, own.where, text(where)),
    ...(page && {
      ...orderOptions(model, own, page, text),
      limit: page.limit,
      offset: page.offset,
    }),
  };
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
  // Repeating the scope's keys replaces its raw conditions with bracketed ones.
  const where = bothOf(model, strategy === 'and' ? undefined : scope, own);
  return { ...where, [`filterspec_${nextCondition++}`]: Sequelize.literal(condition) };
}
