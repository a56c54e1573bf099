// Every use of TypeORM's private API, for 0.3 and 1.x. Only types are imported, so an application's own copy is the one that runs.
import type { PostgresDriver } from '@filterspec/sql';
import type {
  DataSource,
  EntityMetadata,
  ObjectLiteral,
  OrderByCondition,
  QueryBuilder,
  QueryRunner,
  SelectQueryBuilder,
} from 'typeorm';

export type AnyBuilder = QueryBuilder<ObjectLiteral>;
export type SelectBuilder = SelectQueryBuilder<ObjectLiteral>;

type State = AnyBuilder['expressionMap'];

export function stateOf(
  builder: AnyBuilder,
): State & { readonly mainAlias: NonNullable<State['mainAlias']> } {
  const state = builder?.expressionMap;
  if (
    Array.isArray(state?.wheres) &&
    Array.isArray(state.joinAttributes) &&
    state.mainAlias !== undefined
  ) {
    return state as ReturnType<typeof stateOf>;
  }
  throw new TypeError('Expected a TypeORM repository, or a query builder that has its table.');
}

/** 1.x renamed `connection`. */
export function dataSourceOf(owner: AnyBuilder | EntityMetadata): DataSource {
  const { dataSource, connection } = owner as unknown as {
    dataSource?: DataSource;
    connection: DataSource;
  };
  return dataSource ?? connection;
}

/** Puts the builder's conditions in one pair of parentheses. `andWhere` alone would bind tighter than an OR among them. */
export function bracketConditions(builder: AnyBuilder): void {
  const state = stateOf(builder);
  if (state.wheres.length > 0) {
    state.wheres = [
      { type: 'simple', condition: { operator: 'brackets', condition: state.wheres } },
    ];
  }
}

export function isCut(builder: AnyBuilder): boolean {
  const { limit, offset, skip, take, selectDistinctOn } = stateOf(builder);
  return (
    [limit, offset, skip, take].some((count) => count !== undefined && count !== null) ||
    selectDistinctOn.length > 0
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
export function toDriverForm(
  builder: AnyBuilder,
  text: string,
  parameters: ObjectLiteral,
): [string, unknown[]] {
  const { driver } = dataSourceOf(builder);
  const native = (stateOf(builder) as { nativeParameters?: ObjectLiteral }).nativeParameters ?? {};
  const escapeQuery = driver.escapeQueryWithParameters as (
    ...args: unknown[]
  ) => [string, unknown[]];
  return escapeQuery.call(driver, text, parameters, native);
}

/** Makes a copy of the caller's builder run other SQL as it would its own: on its transaction or a replica, and with its cache. */
export function runLike(copy: SelectBuilder, statement: [string, unknown[]]): Promise<object[]> {
  return Object.assign(copy, { getQueryAndParameters: () => statement }).getRawMany();
}

/** The query runner that the builder was given, as one from a transaction's manager is. */
export function ownRunnerOf(builder: AnyBuilder): QueryRunner | undefined {
  return (builder as unknown as { queryRunner?: QueryRunner }).queryRunner;
}

const stockMethods = new WeakMap<object, boolean>();

/** Whether `getQuery` is TypeORM's own. Libraries for tenants and scopes replace it, to add their conditions. */
export function hasStockQuery({ getQuery }: SelectBuilder): boolean {
  if (!stockMethods.has(getQuery)) {
    stockMethods.set(getQuery, String(getQuery).includes('createSelectExpression'));
  }
  return stockMethods.get(getQuery) === true;
}

interface Paging {
  createOrderByCombinedWithSelectExpression?(
    alias: string,
  ): [selects: string, order: OrderByCondition];
}

/** The query by which `getMany` finds the keys of its page when there is a join. `key` is their columns, as SQL. */
export function pageOfKeys(builder: SelectBuilder, key: readonly string[]): string {
  const ordering = (builder as unknown as Paging).createOrderByCombinedWithSelectExpression?.(
    'distinctAlias',
  );
  if (ordering === undefined) {
    throw new TypeError(
      'With this version of TypeORM, paginate cannot keep take or skip beside a join.',
    );
  }
  const [sortValues, order] = ordering;
  const names = key.map((_, i) => `fspk${i}`);
  const unpaged = builder.clone().orderBy();
  Object.assign(stateOf(unpaged), { queryEntity: true, subQuery: false });
  for (const [i, name] of names.entries()) {
    unpaged.addSelect(key[i] as string, name);
    order[name] = 'ASC';
  }
  const { skip, take } = stateOf(builder);
  const page = dataSourceOf(builder)
    .createQueryBuilder()
    .select(`DISTINCT ${names.join(', ')}`)
    .addSelect(sortValues)
    .from(`(${unpaged.getQuery()})`, 'distinctAlias')
    .orderBy(order)
    .offset(skip)
    .limit(take);
  return `SELECT ${names.join(', ')} FROM (${page.getQuery()}) fspage`;
}

/** The `pg` module that the data source uses. */
export function postgresDriverOf({ driver }: DataSource): PostgresDriver | undefined {
  return (driver as { postgres?: PostgresDriver }).postgres;
}

export function sqliteConnectionOf(builder: AnyBuilder): unknown {
  return (dataSourceOf(builder).driver as { databaseConnection?: unknown }).databaseConnection;
}
