import type { Cell, Plan } from '@filterspec/core/backend';
import type { Expression } from '../dialects/dialect.js';
import { lowerCondition } from '../lower/condition.js';
import { columnOf, tableName } from '../lower/relation.js';
import { type Joins, type Scope, Statement, type Target } from '../lower/scope.js';
import { ALWAYS, allOf, identifier, list, SOURCE, type Sql, sql, whereClause } from '../sql.js';
import { cellReader } from './read-cell.js';

/** What an adapter provides: the caller's query, and a way to run statements where that query would run. */
export interface Session extends Target {
  /**
   * What the `source` part of a statement is, in parentheses: a query for all the columns of the caller's rows,
   * or one with their key columns. With `table`, the caller's query is the whole table, and there is no such part.
   */
  readonly source: 'table' | 'rows' | 'keys';
  run(statement: Sql): Promise<readonly object[]>;
  /** The statement as the driver gets it. */
  describe(statement: Sql): { readonly sql: string; readonly params: unknown[] };
}

/** The rows that match a plan. The caller's query is a subquery, so nothing can be added that widens it. */
export class Matches {
  readonly scope: Scope & { readonly joins: Joins };
  private readonly table: Sql;
  private readonly condition: Sql;

  /** `matched` is a table whose rows match already. */
  constructor(session: Session, plan: Plan, matched?: Sql) {
    const statement = new Statement(session);
    const { resource } = plan;
    this.scope = { statement, resource, row: statement.alias(), joins: { clauses: [], scopes: new Map() } };
    this.table = matched ?? (session.source === 'rows' ? SOURCE : tableName(resource));
    const isListed = session.source === 'keys' ? keyIsListed(this.scope) : ALWAYS;
    this.condition = matched === undefined ? allOf([isListed, lowerCondition(this.scope, plan.where)]) : ALWAYS;
  }

  /** `FROM … WHERE …`. Lower every expression first, since one may add a join. */
  clauses(...conditions: readonly Sql[]): Sql {
    const { row, joins } = this.scope;
    return sql`FROM ${this.table} AS ${row}${list(joins.clauses, '')}${whereClause(allOf([this.condition, ...conditions]))}`;
  }
}

function keyIsListed({ statement, resource, row }: Scope): Sql {
  const listed = statement.alias();
  const keyOf = (alias: Sql): Sql => list(resource.key.map((field) => columnOf(alias, field)));
  return sql`(${keyOf(row)}) IN (SELECT ${keyOf(listed)} FROM ${SOURCE} AS ${listed})`;
}

/** Names columns by position, since an ORM may rewrite any other name. */
export function columnList(columns: readonly Sql[]): Sql {
  return list(columns.map((column, i) => sql`${column} AS ${columnName(i)}`));
}

export function columnName(index: number): Sql {
  return identifier(`fsc${index}`);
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
    (await session.run(sql`SELECT ${columnList(columns)} ${rest}`)).map((row): Cell[] => Object.values(row));
  let rows = await select(expressions.map(read));

  // Converting every number would slow every page, so it is done only after a driver may have rounded one.
  const isRounded = (cell: Cell | undefined): boolean =>
    typeof cell === 'number' && Math.abs(cell) > Number.MAX_SAFE_INTEGER;
  if (
    readWide !== undefined &&
    expressions.some((expression, i) => isExact(expression) && rows.some((cells) => isRounded(cells[i])))
  ) {
    rows = await select(
      expressions.map((expression) => (isExact(expression) ? readWide(expression.sql) : read(expression))),
    );
  }
  for (const [i, { type }] of rows.length === 0 ? [] : expressions.entries()) {
    const canonical = cellReader(statement, type);
    for (const cells of rows) if (cells[i] !== null) cells[i] = canonical(cells[i]);
  }
  return rows;
}

function isExact({ type }: Expression): boolean {
  return type.type === 'integer' || type.type === 'decimal';
}
