import type { Resource } from '@filterspec/core';
import type { Knex } from 'knex';
import { anonymousCopy, type Shape, shapeOf, wholeTableOf } from './internals.js';

/** A query for all the columns of the builder's rows, or undefined if those are the resource's whole table. */
export function rowsOf(builder: Knex.QueryBuilder, resource: Resource): Knex.QueryBuilder | undefined {
  const shape = shapeOf(builder);
  const { method, table, schema, clauses, isCut } = shape;
  if (method !== 'select') throw new TypeError(`paginate takes a select builder, not "${method}".`);
  if (clauses.size === 0 && !isCut && table === resource.table && schema === resource.schema) return undefined;

  const subquery = anonymousCopy(builder);
  if (!isCut) subquery.clearOrder();
  if (clauses.has('union')) return unionRows(subquery, shape, resource);
  const isGrouped = clauses.has('group') || clauses.has('having');
  // An order or a group can refer to the select list. Nothing else needs it.
  const keepsColumns = clauses.has('columns') && (isCut || isGrouped);
  if (!keepsColumns) subquery.clearSelect();
  if (!keepsColumns && !isGrouped && !clauses.has('join')) return subquery;

  // A join can repeat a row and a select list can lack columns, so such a query only chooses the keys.
  if (clauses.has('join') && shape.columns.join() === '*') subquery.clearSelect();
  const { alias = resource.table } = shape;
  const names = resource.key.map((_, i) => `fskey${i}`);
  subquery.select(resource.key.map(({ column }, i) => builder.client.raw('??.?? as ??', [alias, column, names[i]])));
  return rowsWithKeys(subquery, names, resource);
}

/** A union's branches can read different tables, so it stands as it is unless it selects nothing but the key. */
function unionRows(union: Knex.QueryBuilder, { columns }: Shape, resource: Resource): Knex.QueryBuilder {
  const names = resource.key.map(({ column }) => column);
  const selected = columns.map((column) => (typeof column === 'string' ? column.split('.').at(-1) : undefined));
  const isKey = selected.length === names.length && names.every((name) => selected.includes(name));
  return isKey ? rowsWithKeys(union, names, resource) : union;
}

/** The rows come from the builder's own table, which need not be the resource's: it may be a view, or in another schema. */
function rowsWithKeys(keys: Knex.QueryBuilder, names: readonly string[], { key }: Resource): Knex.QueryBuilder {
  const list = key.map(() => '??').join(', ');
  const rows = wholeTableOf(keys);
  const bindings = [...key.map(({ column }) => column), ...names, keys.clear('with'), 'fskeys'];
  return rows.whereRaw(`(${list}) in (select ${list} from ? as ??)`, bindings);
}
