import type { Fragments, Sql } from '@filterspec/sql';
import type { FindOptions, ProjectionAlias } from 'sequelize';
import { type AnyModel, connectionOf, queryGeneratorOf, scopeOf } from './internals.js';

/** Values selected only for sorting are moved here, where neither `toJSON` nor `JSON.stringify` sees them. */
const SORT_VALUE = Symbol('sort value');

export function orderOptions(
  model: AnyModel,
  own: FindOptions,
  { order }: NonNullable<Fragments['page']>,
  text: (fragment: Sql) => string,
): FindOptions & { fieldMap?: object } {
  const { literal } = connectionOf(model).Sequelize;
  const scope = scopeOf(model);
  const isPlain = [scope.order, scope.attributes, own.attributes].every(
    (option) => option === undefined,
  );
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
  return Array.isArray(base)
    ? [...base, ...more]
    : { ...base, include: [...(base.include ?? []), ...more] };
}
