import type { Cell } from '@filterspec/core/backend';
import type { Dialect } from '../dialects/dialect.js';
import type { Expression } from '../dialects/expression.js';
import { cellReader, mayBeWide } from '../field-types/index.js';
import type { Statement } from '../lower/scope.js';
import { list, raw, type Sql, sql } from '../sql.js';
import { cellsOf, columnName } from './result-rows.js';
import type { Session } from './session.js';

/** A select list that names its columns by position, since an ORM may rewrite any other name. */
export function columnList(columns: readonly Sql[]): Sql {
  return list(columns.map((column, index) => sql`${column} AS ${columnName(index)}`));
}

/** Runs `SELECT expressions rest`, and gives canonical values. */
export async function fetchCells(
  session: Session,
  statement: Statement,
  expressions: readonly Expression[],
  rest: Sql,
): Promise<Cell[][]> {
  const { dialect } = session;
  // Nearly every cell is right as the driver gives it, so the long forms wait until one is not.
  let rows = await select(session, expressions.map(bareForm).map(dialect.read), rest);
  if (expressions.some((expression, index) => hasOddCell(dialect, expression, rows, index))) {
    const columns = expressions.map((expression) => exactColumn(dialect, expression));
    rows = await select(session, columns, rest);
  }
  if (rows.length > 0) {
    makeCanonical(statement, expressions, rows);
  }
  return rows as Cell[][];
}

function bareForm(expression: Expression): Expression {
  const { source, type } = expression;
  return source?.reading.isPlain === undefined
    ? shownForm(expression)
    : { sql: source.column, type };
}

/** Whether a column has a cell that needs its reading, or a number that the driver has rounded. */
function hasOddCell(
  { readWide }: Dialect,
  { source, type }: Expression,
  rows: readonly unknown[][],
  index: number,
): boolean {
  const isPlain = source?.reading.isPlain;
  const mayBeRounded = readWide !== undefined && mayBeWide(type);
  for (const cells of rows) {
    const cell = cells[index];
    if (cell !== null && (isPlain?.(cell) === false || (mayBeRounded && isRounded(cell)))) {
      return true;
    }
  }
  return false;
}

function isRounded(cell: unknown): boolean {
  return typeof cell === 'number' && Math.abs(cell) > Number.MAX_SAFE_INTEGER;
}

/** Selects a value in a form that is right for any cell. */
function exactColumn({ read, readWide }: Dialect, expression: Expression): Sql {
  const shown = shownForm(expression);
  if (readWide !== undefined && mayBeWide(shown.type)) {
    return readWide(shown.sql);
  }
  return read(shown);
}

function shownForm(expression: Expression): Expression {
  const shown = expression.source?.reading.shown;
  return shown === undefined ? expression : { sql: shown, type: expression.type };
}

async function select(session: Session, columns: readonly Sql[], rest: Sql): Promise<unknown[][]> {
  // A row without a key may have no field to show, but a select list cannot be empty.
  const selected = columnList(columns.length > 0 ? columns : [raw('1')]);
  const rows = await session.run(sql`SELECT ${selected} ${rest}`, 'cells');
  return cellsOf(rows, columns.length);
}

/** Converts the cells in place, one column at a time. */
function makeCanonical(
  statement: Statement,
  expressions: readonly Expression[],
  rows: readonly unknown[][],
): void {
  for (const [index, { type }] of expressions.entries()) {
    const read = cellReader(statement, type);
    for (const cells of rows) {
      if (cells[index] !== null) {
        cells[index] = read(cells[index]);
      }
    }
  }
}
