import type { Plan } from '@filterspec/core/backend';
import { columnOf } from '../lower/relation.js';
import { type Joins, type Scope, Statement } from '../lower/scope.js';
import { lowerOnVisible } from '../lower/visible.js';
import { ALWAYS, allOf, list, SOURCE, type Sql, sql, tableName, whereClause } from '../sql.js';
import type { Session } from './session.js';

/** The rows that match a plan. The caller's query is a subquery, so nothing can be added that widens it. */
export class Matches {
  readonly scope: Scope & { readonly joins: Joins };
  private readonly table: Sql;
  private readonly condition: Sql;

  /** `matched` is a table whose rows match already. */
  constructor(session: Session, plan: Plan, matched?: Sql) {
    const statement = new Statement(session);
    const { resource } = plan;
    const joins = { clauses: [], scopes: new Map() };
    const guard = matched === undefined ? plan.guard : undefined;
    this.scope = {
      statement,
      resource,
      row: statement.alias(),
      joins,
      guard,
      locate: session.locate,
    };
    this.table =
      matched ?? (session.source === 'rows' ? (session.rows ?? SOURCE) : tableName(resource));
    const isListed = session.source === 'keys' ? keyIsListed(this.scope) : ALWAYS;
    this.condition =
      matched === undefined ? allOf([isListed, lowerOnVisible(this.scope, plan.where)]) : ALWAYS;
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
