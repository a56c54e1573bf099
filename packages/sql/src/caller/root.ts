import type { TableReference } from './from-clause.js';
import type { Outline } from './outline.js';
import { isStar } from './select-list.js';
import { isSameName } from './tokens.js';

/**
 * The table whose rows the query gives. That is its main table, unless the select list takes nothing from that
 * and points to another. `mainAlias` is the ORM's name for the main table. Without it, the first table is.
 */
export function rootOf(query: Outline, resourceTable: string, mainAlias?: string): TableReference | undefined {
  const { tables, list } = query;
  const main = tables.find(({ alias }) => alias?.text === mainAlias?.toLowerCase()) ?? tables[0];
  if (main === undefined || tables.length === 1) {
    return main;
  }
  const itemsOf = ({ alias }: TableReference): Outline['list']['items'] =>
    list.items.filter(({ column }) => column?.table !== undefined && column.table === alias?.text);
  const isResourceTable = ({ path }: TableReference): boolean => isSameName(path.at(-1)?.text, resourceTable);

  const isSelected = itemsOf(main).length > 0;
  if (isSelected && isResourceTable(main)) {
    return main;
  }
  const selectedWhole = tables.filter((table) => itemsOf(table).some(isStar));
  if (isSelected) {
    return selectedWhole.includes(main) ? main : (selectedWhole.find(isResourceTable) ?? main);
  }
  const selected = tables.find((table) => isResourceTable(table) && itemsOf(table).length > 0);
  if (selected !== undefined) {
    return selected;
  }
  if (isResourceTable(main)) {
    return main;
  }
  // The order of `FROM a, b` says nothing about which table is meant.
  const listed = tables.find((table) => table.followsComma && isResourceTable(table));
  return listed ?? selectedWhole[0] ?? main;
}
