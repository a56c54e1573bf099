// Every use of TypeORM's private API, for 0.3 and 1.x. Only types are imported, so an application's own copy is the one that runs.
import type { DataSource, EntityMetadata, ObjectLiteral, QueryBuilder, SelectQueryBuilder } from 'typeorm';

export type AnyBuilder = QueryBuilder<ObjectLiteral>;
export type SelectBuilder = SelectQueryBuilder<ObjectLiteral>;

type State = AnyBuilder['expressionMap'];

export function stateOf(builder: AnyBuilder): State & { readonly mainAlias: NonNullable<State['mainAlias']> } {
  const state = builder?.expressionMap;
  if (Array.isArray(state?.wheres) && Array.isArray(state.joinAttributes) && state.mainAlias !== undefined) {
    return state as ReturnType<typeof stateOf>;
  }
  throw new TypeError('Expected a TypeORM repository, or a query builder that has its table.');
}

/** 1.x renamed `connection`. */
export function dataSourceOf(owner: AnyBuilder | EntityMetadata): DataSource {
  const { dataSource, connection } = owner as unknown as { dataSource?: DataSource; connection: DataSource };
  return dataSource ?? connection;
}

/** Puts the builder's conditions in one pair of parentheses. `andWhere` alone would bind tighter than an OR among them. */
export function bracketConditions(builder: AnyBuilder): void {
  const state = stateOf(builder);
  if (state.wheres.length > 0)
    state.wheres = [{ type: 'simple', condition: { operator: 'brackets', condition: state.wheres } }];
}

export function isCut(builder: AnyBuilder): boolean {
  const { limit, offset, skip, take, selectDistinctOn } = stateOf(builder);
  return (
    [limit, offset, skip, take].some((count) => count !== undefined && count !== null) || selectDistinctOn.length > 0
  );
}

/** Also drops the order that the entity's own options would add. */
export function clearOrder(builder: SelectBuilder): void {
  builder.orderBy().setOption('disable-global-order');
}

/**
 * In an update or a delete, TypeORM replaces each word that is a property's name, even inside a string. It inserts
 * a parameter that is a function after that, and as it is. `setParameter` refuses one.
 */
export function setVerbatim(builder: AnyBuilder, name: string, text: string): void {
  stateOf(builder).parameters[name] = () => text;
}

/** The SQL and the values that the driver gets. */
export function toDriverForm(builder: AnyBuilder, text: string, parameters: ObjectLiteral): [string, unknown[]] {
  const { driver } = dataSourceOf(builder);
  const native = (stateOf(builder) as { nativeParameters?: ObjectLiteral }).nativeParameters ?? {};
  const escapeQuery = driver.escapeQueryWithParameters as (...args: unknown[]) => [string, unknown[]];
  return escapeQuery.call(driver, text, parameters, native);
}

/** Runs other SQL as the builder would run its own: on its transaction or a replica, and with its cache time. */
export function runLike(builder: SelectBuilder, statement: [string, unknown[]]): Promise<object[]> {
  const runner = builder.clone();
  // One id cannot name several statements.
  stateOf(runner).cacheId = undefined as never;
  return Object.assign(runner, { getQueryAndParameters: () => statement }).getRawMany();
}

export function sqliteConnectionOf(builder: AnyBuilder): unknown {
  return (dataSourceOf(builder).driver as { databaseConnection?: unknown }).databaseConnection;
}
