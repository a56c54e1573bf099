// An ORM writes a `Date`, which has no microseconds. Real tables get them from column defaults and
// other programs, so the suite adds them by SQL after each load.
import type { EngineName } from '../databases/index.js';
import { atOffset, fractionOf, microsecondsOf, toSeconds } from '../property/instants.js';
import { type Column, TABLE_NAMES, TABLES } from '../property/tables.js';
import type { DataRow, World } from '../property/world.js';

/** In a larger table, the rows after the last fraction stay as the ORM wrote them. */
const MAX_MIXED_ROWS = 30;

/** The statements that give each stored datetime its microseconds. */
export function finerTimes(world: World, engine: EngineName): string[] {
  const statements: string[] = [];
  for (const table of TABLE_NAMES) {
    const datetimeColumns = TABLES[table].filter(({ kind }) => kind === 'datetime');
    for (const column of datetimeColumns) {
      const { name } = column;
      const cases = casesFor(world[table], column, engine).join(' ');
      if (cases !== '') {
        statements.push(`UPDATE ${table} SET ${name} = CASE id ${cases} ELSE ${name} END`);
      }
    }
  }
  return statements;
}

function casesFor(rows: readonly DataRow[], column: Column, engine: EngineName): string[] {
  const cases: string[] = [];
  const hasFraction = (time: unknown): boolean =>
    typeof time === 'string' && fractionOf(time) !== '000000';
  const last = rows.findLastIndex((row) => hasFraction(row[column.attribute]));
  for (const row of rows.length > MAX_MIXED_ROWS ? rows.slice(0, last + 1) : rows) {
    const time = row[column.attribute];
    if (typeof time !== 'string') {
      continue;
    }
    const rewritten = rewrite(engine, column.name, time, row.id as number);
    if (rewritten !== undefined) {
      cases.push(`WHEN ${row.id} THEN ${rewritten}`);
    }
  }
  return cases;
}

/** SQL for a cell's new value, or undefined to leave what the ORM wrote. */
function rewrite(engine: EngineName, column: string, time: string, id: number): string | undefined {
  const micros = microsecondsOf(time);
  switch (engine) {
    case 'postgres':
      return micros === 0 ? undefined : `${column} + interval '${micros} microseconds'`;
    case 'mysql':
      return micros === 0 ? undefined : `${column} + INTERVAL ${micros} MICROSECOND`;
    case 'sqlite':
      return rewriteForSqlite(time, id);
  }
}

/**
 * SQLite keeps whatever form it is given, so one column can mix several. Of every four rows, one
 * gets an offset, and one the form of `CURRENT_TIMESTAMP` if it has no fraction.
 */
function rewriteForSqlite(time: string, id: number): string | undefined {
  const turn = id % 4;
  if (turn === 0) {
    return `'${atOffset(time, '-10:00', -10)}'`;
  }
  if (turn === 1 && fractionOf(time) === '000000') {
    return `'${toSeconds(time)}'`;
  }
  return microsecondsOf(time) === 0 ? undefined : `'${time}'`;
}
