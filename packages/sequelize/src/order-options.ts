import type { Fragments, Sql } from '@filterspec/sql';
import type { FindOptions, ProjectionAlias } from 'sequelize';
import { type AnyModel, connectionOf, queryGeneratorOf, scopeOf } from './internals.js';

/** Values selected only for sorting are stored under this key, which `toJSON` leaves out. */
const SORT_VALUE = Symbol('sort value');

interface SortTerm {
  /** The model's attribute, if Sequelize can sort by its name. */
  readonly attribute: string | undefined;
  readonly expression: ProjectionAlias[0];
  /** The name under which the expression is selected, if there is no attribute. */
  readonly alias: string;
  readonly direction: string;
}

/** The find options that sort by a request's order. `own` are the caller's options. */
export function orderOptions(
  model: AnyModel,
  own: FindOptions,
  { order }: NonNullable<Fragments['page']>,
  text: (fragment: Sql) => string,
): FindOptions {
  const { literal } = connectionOf(model).Sequelize;
  const scope = scopeOf(model);
  const canSortByName = [scope.order, scope.attributes, own.attributes].every(
    (option) => option === undefined,
  );
  const attributes = canSortByName ? Object.entries(model.getAttributes()) : [];
  const terms = order.map(({ sql, column, descending, nulls }, index): SortTerm => {
    const [attribute] = attributes.find(([name, { field = name }]) => field === column) ?? [];
    const direction = descending ? 'DESC' : 'ASC';
    return {
      attribute,
      expression: literal(text(sql)),
      // Sequelize's option `minifyAliases` renames every alias that is not of this form.
      alias: `subquery_order_${index}`,
      direction: `${direction} ${nulls ?? ''}`.trim(),
    };
  });
  const options: FindOptions = { order: orderOf(model, terms) };

  // With a limit and a to-many include, Sequelize sorts outside a subquery, where only selected
  // values are in reach.
  const selected = terms
    .filter(({ attribute }) => attribute === undefined)
    .map(({ expression, alias }): ProjectionAlias => [expression, alias]);
  if (selected.length > 0) {
    options.attributes = withAttributes(own.attributes, scope.attributes, selected);
    // Sequelize's types ask for strings here, but a symbol works as well.
    const hidden = selected.map(([, alias]) => [alias, SORT_VALUE]);
    options.fieldMap = Object.fromEntries(hidden);
  }
  return options;
}

function orderOf(model: AnyModel, terms: readonly SortTerm[]): FindOptions['order'] {
  if (scopeOf(model).order === undefined) {
    const items = terms.map((term) => [term.attribute ?? term.expression, term.direction]);
    return items as FindOptions['order'];
  }
  // Sequelize appends an array to the scope's order, whereas a literal replaces that order.
  const generator = queryGeneratorOf(model);
  const items = terms.map((term) => `${generator.quoteIdentifier(term.alias)} ${term.direction}`);
  return connectionOf(model).Sequelize.literal(items.join(', '));
}

/**
 * The caller's `attributes` with more. Sequelize merges them with the scope's only if both are
 * lists or both are objects, so where the caller gives none they take the form of the scope's.
 */
function withAttributes(
  own: FindOptions['attributes'],
  scoped: FindOptions['attributes'],
  more: ProjectionAlias[],
): FindOptions['attributes'] {
  const empty: FindOptions['attributes'] = Array.isArray(scoped) ? [] : { include: [] };
  const base = own ?? empty;
  if (Array.isArray(base)) {
    return [...base, ...more];
  }
  return { ...base, include: [...(base.include ?? []), ...more] };
}
