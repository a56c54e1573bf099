import type { Resource } from '@filterspec/core';
import type { Session } from '@filterspec/sql';
import { clearOrder, isCut, type SelectBuilder, stateOf } from './internals.js';
import { hidesRows, tableOf } from './tables.js';

/** What the builder's rows are to a statement, and the query for them unless they are the resource's whole table. */
export function sourceOf(
  builder: SelectBuilder,
  resource: Resource,
): { source: Session['source']; subquery?: SelectBuilder } {
  const state = stateOf(builder);
  if (state.queryType !== 'select') throw new TypeError(`paginate takes a select builder, not "${state.queryType}".`);
  const isJoined = state.joinAttributes.length > 0 || state.aliases.filter(({ type }) => type === 'from').length > 1;
  const isCombined = isJoined || state.groupBys.length > 0 || state.havings.length > 0;
  if (isCombined && isCut(builder))
    throw new TypeError('paginate cannot keep a limit beside a join or a group. Use the resource’s limits.');
  const isOwnTable = readsTableOf(builder, resource);
  if (isCombined && !isOwnTable)
    throw new TypeError(`A builder with a join or a group must select from "${resource.table}", the resource’s table.`);
  if (isOwnTable && !isCombined && !isCut(builder) && !hasConditions(builder)) return { source: 'table' };

  const subquery = builder.clone().distinct(false);
  if (!isCut(builder)) clearOrder(subquery);
  const alias = subquery.escape(state.mainAlias.name);
  // A join can repeat a row, so only the keys are taken from such a query.
  const columns = isCombined ? resource.key.map(({ column }) => subquery.escape(column)) : ['*'];
  const needed = selectionsInUse(subquery);
  subquery.select(columns.map((column) => `${alias}.${column}`).join(', '));
  for (const { selection, aliasName } of needed) subquery.addSelect(selection, aliasName);
  return { source: isCombined ? 'keys' : 'rows', subquery };
}

function readsTableOf(builder: SelectBuilder, resource: Resource): boolean {
  const { mainAlias, commonTableExpressions } = stateOf(builder);
  if (mainAlias.subQuery || commonTableExpressions.some(({ alias }) => alias === resource.table)) return false;
  const { table, schema } = mainAlias.hasMetadata ? tableOf(mainAlias.metadata) : { table: mainAlias.tablePath };
  return [schema, table].filter(Boolean).join('.') === [resource.schema, resource.table].filter(Boolean).join('.');
}

function hasConditions(builder: SelectBuilder): boolean {
  const { wheres, extraAppendedAndWhereCondition, lockMode, mainAlias } = stateOf(builder);
  if (wheres.length > 0 || extraAppendedAndWhereCondition || lockMode !== undefined) return true;
  return mainAlias.hasMetadata && hidesRows(mainAlias.metadata);
}

/** The named values of the select list that the builder's order or groups refer to. */
function selectionsInUse(builder: SelectBuilder): ReturnType<typeof stateOf>['selects'] {
  const { selects, orderBys, groupBys, havings } = stateOf(builder);
  const text = [...Object.keys(orderBys), ...groupBys, ...havings.map(({ condition }) => condition)].join(' ');
  const words = new Set(text.split(/[^\p{L}\p{N}_$.]+/u));
  return selects.filter(({ aliasName }) => aliasName !== undefined && words.has(aliasName));
}
