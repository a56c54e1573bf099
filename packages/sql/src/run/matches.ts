import type { Plan } from '@filterspec/core/backend';
import { needsKey } from '../caller/keyless.js';
import { lowerWhere } from '../lower/guard.js';
import { type Joins, type Scope, Statement } from '../lower/scope.js';
import { columnOf } from '../lower/subject.js';
import { visibleRows } from '../lower/table.js';
import { ALWAYS, allOf, list, SOURCE, type Sql, sql, whereClause } from '../sql.js';
import type { Session } from './session.js';

/**
 * The rows that match a plan. The caller's query is a subquery, so nothing can be added that widens
 * it.
 */
export class Matches {
  readonly scope: Scope & { readonly joins: Joins };
  /** The table with its alias, for a FROM clause. */
  readonly table: Sql;
  private readonly condition: Sql;

  /** `matched` is a table whose rows match already. */
  constructor(session: Session, plan: Plan, matched?: Sql) {
    const statement = new Statement(session);
    const scope = {
      statement,
      resource: plan.resource,
      row: statement.alias(),
      joins: { clauses: [], scopes: new Map() },
      locate: session.locate,
      // These are set so that later spreads add no property, which is slow: see extended.ts.
      guard: undefined,
      isNarrowed: false,
    };
    if (matched !== undefined) {
      this.scope = scope;
      this.table = sql`${matched} AS ${scope.row}`;
      this.condition = ALWAYS;
      return;
    }
    this.scope = { ...scope, guard: plan.guard };
    this.table = sql`${tableOf(session, plan)} AS ${scope.row}`;
    this.condition = allOf([isInSource(session, scope), lowerWhere(this.scope, plan)]);
  }

  /** `FROM … WHERE …`. Lower every expression first, since one may add a join. */
  clauses(...conditions: readonly Sql[]): Sql {
    const { joins } = this.scope;
    const where = whereClause(allOf([this.condition, ...conditions]));
    return sql`FROM ${this.table}${list(joins.clauses, '')}${where}`;
  }
}

function tableOf(session: Session, plan: Plan): Sql {
  if (session.source === 'rows') {
    return session.rows ?? SOURCE;
  }
  const { table, schema } = plan.resource;
  return visibleRows(session, { table, schema });
}

/** Where the caller's query gives only keys, the whole table is read and narrowed to those. */
function isInSource(session: Session, { statement, resource, row }: Scope): Sql {
  if (session.source !== 'keys') {
    return ALWAYS;
  }
  if (resource.key.length === 0) {
    throw needsKey(resource, 'only keys');
  }
  const listed = statement.alias();
  const keyOf = (alias: Sql): Sql =>
    list(resource.key.map(({ column }) => columnOf(alias, column)));
  return sql`(${keyOf(row)}) IN (SELECT ${keyOf(listed)} FROM ${SOURCE} AS ${listed})`;
}
