import type { QueryInput, Resource } from '@filterspec/core';
import { type ApplyOptions, type Fragments, fragmentsFor, identifier, planFor, type Sql } from '@filterspec/sql';
import type { Attributes, FindAndCountOptions, FindOptions, Model, ModelStatic, ProjectionAlias } from 'sequelize';
import { bothOf, hasLooseOr } from './conditions.js';
import { type AnyModel, connectionOf, queryGeneratorOf, scopeOf } from './internals.js';
import { targetOf, toText } from './target.js';

/** Scopes and callers merge conditions key by key, so each of ours has a key of its own. */
let nextCondition = 0;

/** Values selected only for sorting are moved here, where neither `toJSON` nor `JSON.stringify` sees them. */
const SORT_VALUE = Symbol('sort value');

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

function orderOptions(
  model: AnyModel,
  own: FindOptions,
  { order }: NonNullable<Fragments['page']>,
  text: (fragment: Sql) => string,
): FindOptions & { fieldMap?: object } {
  const { literal } = connectionOf(model).Sequelize;
  const scope = scopeOf(model);
  const isPlain = [scope.order, scope.attributes, own.attributes].every((option) => option === undefined);
  const attributes = isPlain ? Object.entries(model.getAttributes()) : [];
  const terms = order.map(({ sql, column, descending, nulls }, i) => ({
    attribute: attributes.find(([name, { field = name }]) => field === column)?.[0],
    // `minifyAliases` leaves only aliases of this form alone.
    selected: [literal(text(sql)), `subquery_order_${i}`] as const,
    direction: `${descending ? 'DESC' : 'ASC'} ${nulls ?? ''}`.trim(),
  }));

  // With a limit and a to-many include, Sequelize sorts outside a subquery, where only selected values are in reach.
  const selected = terms
    .filter(({ attribute }) => attribute === undefined)
    .map((term) => term.selected as ProjectionAlias);
  const quote = (alias: string): string => queryGeneratorOf(model).quoteIdentifier(alias);
  return {
    // An array would be appended to the scope's order, whereas a literal replaces it.
    order:
      scope.order === undefined
        ? terms.map((term) => [term.attribute ?? term.selected[0], term.direction])
        : literal(terms.map((term) => `${quote(term.selected[1])} ${term.direction}`).join(', ')),
    ...(selected.length > 0 && {
      attributes: withAttributes(own.attributes, scope.attributes, selected),
      fieldMap: Object.fromEntries(selected.map(([, alias]) => [alias, SORT_VALUE])),
    }),
  } as FindOptions;
}

/** Sequelize merges a list with a scope's list and an object with its object, but lets one replace the other. */
function withAttributes(
  own: FindOptions['attributes'],
  scoped: FindOptions['attributes'],
  more: ProjectionAlias[],
): FindOptions['attributes'] {
  const base = own ?? (Array.isArray(scoped) ? [] : { include: [] });
  return Array.isArray(base) ? [...base, ...more] : { ...base, include: [...(base.include ?? []), ...more] };
}
