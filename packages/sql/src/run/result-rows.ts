import { raw, type Sql } from '../sql.js';

/**
 * The name of a statement's column by its position. It has no quotes, so no ORM maps it as it maps
 * identifiers.
 */
export function columnName(index: number): Sql {
  return raw(`fsc${index}`);
}

/**
 * Such a name as a driver may give it: in another case, or after the table's name with mysql2's
 * `nestTables: '_'`.
 */
const RENAMED = /fsc_?(\d+)$/i;

/**
 * The cells of each row in the order of their `columnName`. A row may be an object, nested or not,
 * or an array.
 */
export function cellsOf(rows: readonly object[], width: number): unknown[][] {
  const [first] = rows;
  if (first === undefined || Array.isArray(first)) {
    return rows as unknown[][];
  }
  const names = Array.from({ length: width }, (_, i) => `fsc${i}`);
  if (names.every((name) => name in first)) {
    return rows.map((row) => names.map((name) => (row as Record<string, unknown>)[name]));
  }
  return rows.map((row) => {
    const found = renamedCells(row, new Map());
    if (found.size !== width) {
      throw new TypeError(
        'This connection renames the columns of a result beyond recognition. Use one that does not.',
      );
    }
    return names.map((_, i) => found.get(i));
  });
}

function renamedCells(row: object, found: Map<number, unknown>): Map<number, unknown> {
  for (const [name, cell] of Object.entries(row)) {
    const index = RENAMED.exec(name)?.[1];
    if (index !== undefined) {
      found.set(Number(index), cell);
    } else if (typeof cell === 'object' && cell !== null) {
      // With `nestTables: true`, each table has an object of its own.
      renamedCells(cell, found);
    }
  }
  return found;
}
