// Every use of Knex's private fields. Knex has no public way to look at a builder.
import type { Knex } from 'knex';

interface Clause {
  readonly grouping: string;
  readonly value?: unknown;
  readonly distinct?: boolean;
  readonly distinctOn?: boolean;
}

interface Internals {
  _statements: Clause[];
  _single: {
    table?: unknown;
    schema?: string;
    as?: string;
    only?: boolean;
    lock?: string;
    limit?: number;
    offset?: number;
  };
  _method: string;
  _boolFlag: string;
  _notFlag: boolean;
  _connection?: unknown;
  _timeout?: number;
  _cancelOnTimeout?: boolean;
}

export interface Shape {
  readonly method: string;
  /** The table, if the builder names one plainly. */
  readonly table: string | undefined;
  readonly schema: string | undefined;
  /** What the builder's own clauses call that table. */
  readonly alias: string | undefined;
  /** The kinds of clause that it has. `table` stands for ONLY and for a lock. */
  readonly clauses: ReadonlySet<string>;
  /** The select list. Anything but a plain name is an object. */
  readonly columns: readonly unknown[];
  readonly isDistinct: boolean;
  /** Whether it has a limit, an offset or a DISTINCT ON, so that which rows it gives depends on its other rows. */
  readonly isCut: boolean;
}

function internalsOf(builder: Knex.QueryBuilder): Internals {
  const internals = builder as unknown as Partial<Internals>;
  if (
    Array.isArray(internals?._statements) &&
    typeof internals._single === 'object' &&
    typeof internals._boolFlag === 'string'
  ) {
    return internals as Internals;
  }
  throw new TypeError("Expected a Knex 3 query builder, such as knex('tracks').");
}

export function shapeOf(builder: Knex.QueryBuilder): Shape {
  const { _statements: clauses, _single: single, _method: method } = internalsOf(builder);
  const hasLimit = single.limit !== undefined && method !== 'first';
  return {
    method,
    ...namesOf(single.table),
    schema: single.schema,
    clauses: new Set([...clauses.map(({ grouping }) => grouping), ...(single.only || single.lock ? ['table'] : [])]),
    columns: clauses.flatMap(({ grouping, value }) => (grouping === 'columns' ? value : [])),
    isDistinct: clauses.some(({ distinct }) => distinct),
    isCut: hasLimit || single.offset !== undefined || clauses.some(({ distinctOn }) => distinctOn),
  };
}

function namesOf(from: unknown): Pick<Shape, 'table' | 'alias'> {
  if (typeof from === 'string') {
    const [table = from, alias] = from.trim().split(/\s+as\s+/i);
    return { table, alias: alias ?? table.split('.').at(-1) };
  }
  const isAliasMap = typeof from === 'object' && from !== null && Object.getPrototypeOf(from) === Object.prototype;
  return {
    table: undefined,
    alias: isAliasMap ? Object.keys(from)[0] : (from as Partial<Internals> | undefined)?._single?.as,
  };
}

/** A copy for use as a subquery, to which the statement around it gives an alias. */
export function anonymousCopy(builder: Knex.QueryBuilder): Knex.QueryBuilder {
  const copy = builder.clone();
  internalsOf(copy)._single.as = undefined;
  return copy;
}

/** A new builder for all the rows of the builder's own table, with the CTEs that this may be one of. */
export function wholeTableOf(builder: Knex.QueryBuilder): Knex.QueryBuilder {
  const copy = builder.clone();
  const internals = internalsOf(copy);
  const { table, schema, only } = internals._single;
  internals._statements = internals._statements.filter(({ grouping }) => grouping === 'with');
  internals._single = { table, schema, only };
  return copy;
}

/** Puts the builder's conditions in one pair of parentheses, and forgets a dangling `.or` or `.not`. */
export function bracketConditions(builder: Knex.QueryBuilder): void {
  const internals = internalsOf(builder);
  const conditions = internals._statements.filter(({ grouping }) => grouping === 'where');
  internals._statements = internals._statements.filter(({ grouping }) => grouping !== 'where');
  internals._boolFlag = 'and';
  internals._notFlag = false;
  if (conditions.length > 0) builder.where((inner) => void internalsOf(inner)._statements.push(...conditions));
}

/** Makes the builder select from what it was. */
export function wrapInPlace(builder: Knex.QueryBuilder, alias: string): void {
  const inner = anonymousCopy(builder).as(alias);
  const internals = internalsOf(builder);
  internals._statements = [];
  internals._single = { as: internals._single.as };
  builder.from(inner);
}

/** Gives a raw statement the builder's timeout, context and connection. A transaction comes with the client. */
export function runLike(builder: Knex.QueryBuilder, statement: Knex.Raw): Knex.Raw {
  const { _connection: connection, _timeout: timeout, _cancelOnTimeout: cancel } = internalsOf(builder);
  if (timeout !== undefined) statement.timeout(timeout, { cancel });
  if (connection !== undefined) statement.connection(connection);
  statement.queryContext(builder.queryContext());
  const { client } = builder;
  // That hook is written for the application's rows, and would rename or convert parts of the driver's result.
  if (client.config.postProcessResponse) {
    const plain = Object.create(client, { postProcessResponse: { value: (response: unknown) => response } });
    Object.assign(statement, { client: plain });
  }
  return statement;
}
