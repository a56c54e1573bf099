import type { QueryInput, Resource } from '@filterspec/core';
import { type ApplyOptions, fragmentsFor, identifier, planFor, type Sql } from '@filterspec/sql';
import type { Attributes, FindAndCountOptions, FindOptions, Model, ModelStatic } from 'sequelize';
import { bothOf, hasLooseOr } from './conditions.js';
import { type AnyModel, connectionOf, scopeOf } from './internals.js';
import { orderOptions } from './order-options.js';
import { toText } from './render.js';
import { targetOf } from './target.js';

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
  options: ApplyOptions & Omit<FindAndCountOptions<Attributes<M>>, 'order' | 'limit' | 'offset'> = {},
): FindOptions<Attributes<M>> {
  const { context, now, format, paging = true, ...own } = options;
  const scope = scopeOf(model);
  for (const { limit, offset } of [scope, own as FindOptions]) {
    if ((limit ?? offset ?? undefined) === undefined) continue;
    throw new TypeError(
      'A filter beside a limit or an offset would let other rows in. Use the resource’s limits, or paginate.',
    );
  }
  const target = targetOf(model);
  const { where, page } = fragmentsFor(
    target,
    planFor(target, resource, input, options),
    identifier(model.name),
    paging,
  );
  const text = (fragment: Sql): string => toText(model, target, fragment);
  return {
    ...own,
    where: narrowedWhere(model, own.where, text(where)),
    ...(page && { ...orderOptions(model, own, page, text), limit: page.limit, offset: page.offset }),
  };
}

function narrowedWhere(model: AnyModel, own: FindOptions['where'], condition: string): FindOptions['where'] {
  const { options, Sequelize } = connectionOf(model);
  const scope = scopeOf(model).where;
  const strategy =
    (model.options as { whereMergeStrategy?: string }).whereMergeStrategy ?? options.define?.whereMergeStrategy;
  if (strategy === 'and' && hasLooseOr(model, scope)) {
    throw new TypeError(
      `A scope of ${model.name} has a raw OR outside parentheses, which would bypass any further condition.`,
    );
  }
  // Repeating the scope's keys replaces its raw conditions with bracketed ones.
  const where = bothOf(model, strategy === 'and' ? undefined : scope, own);
  return { ...where, [`filterspec_${nextCondition++}`]: Sequelize.literal(condition) };
}
