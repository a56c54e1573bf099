import type { Cell } from '@filterspec/core/backend';
import type { Expression } from '../dialects/dialect.js';
import type { Statement } from '../lower/scope.js';
import { list, type Sql, sql } from '../sql.js';
import { cellReader } from './read-cell.js';
import { cellsOf, columnName } from './result-rows.js';
import type { Session } from './session.js';

/** Names columns by position, since an ORM may rewrite any other name. */
export function columnList(columns: readonly Sql[]): Sql {
  return list(columns.map((column, i) => sql`${column} AS ${columnName(i)}`));
}

/** Runs `SELECT expressions rest`, and gives canonical values. */
export async function fetchCells(
  session: Session,
  statement: Statement,
  expressions: readonly Expression[],
  rest: Sql,
): Promise<Cell[][]> {
  const { read, readWide } = session.dialect;
  const select = async (columns: readonly Sql[]): Promise<Cell[][]> =>
    cellsOf(
      await session.run(sql`SELECT ${columnList(columns)} ${rest}`),
      columns.length,
    ) as Cell[][];
  let rows = await select(expressions.map(read));

  // Converting every number would slow every page, so it is done only after a driver may have rounded one.
  const isRounded = (cell: Cell | undefined): boolean =>
    typeof cell === 'number' && Math.abs(cell) > Number.MAX_SAFE_INTEGER;
  if (
    readWide !== undefined &&
    expressions.some(
      (expression, i) => isExact(expression) && rows.some((cells) => isRounded(cells[i])),
    )
  ) {
    rows = await select(
      expressions.map((expression) =>
        isExact(expression) ? readWide(expression.sql) : read(expression),
      ),
    );
  }
  for (const [i, { type }] of rows.length === 0 ? [] : expressions.entries()) {
    const canonical = cellReader(statement, type);
    for (const cells of rows) {
      if (cells[i] !== null) {
        cells[i] = canonical(cells[i]);
      }
    }
  }
  return rows;
}

function isExact({ type }: Expression): boolean {
  return type.type === 'integer' || type.type === 'decimal';
}
