import type { Page, QueryInput, QueryOptions, Resource } from '@filterspec/core';
import { type Explanation, explainPlan, planFor, runPlan, type Session, type Sql, usesSource } from '@filterspec/sql';
import type { FindOptions, QueryOptions as SequelizeQueryOptions } from 'sequelize';
import { type AnyModel, completeWithHooks, connectionOf } from './internals.js';
import { toText } from './render.js';
import { tableOf } from './resource-from-model.js';
import { targetOf } from './target.js';
import { narrowedScope, narrows, rowsSql, withoutEagerLoading } from './visible-rows.js';

/** Ours, and those of `findAll` that choose rows or say how to run. */
export type PaginateOptions<Body = Page> = QueryOptions<Body> &
  Pick<
    FindOptions,
    'where' | 'include' | 'paranoid' | 'bind' | 'replacements' | 'transaction' | 'logging' | 'benchmark' | 'useMaster'
  > & {
    readonly hooks?: boolean;
    readonly searchPath?: string;
  };

/**
 * Answers a request from the rows that `model.findAll(options)` would give, its scope and `beforeFind` hooks included.
 * Rejects with `FilterError` for bad input.
 */
export async function paginate<Body = Page>(
  model: AnyModel,
  resource: Resource,
  input: QueryInput,
  options: PaginateOptions<Body> = {},
): Promise<Body> {
  const plan = planFor(targetOf(model), resource, input, options);
  return runPlan(await sessionFor(model, resource, options), plan, options);
}

/** Runs what `paginate` would, and gives each statement with the database's plan for it. */
export async function explain(
  model: AnyModel,
  resource: Resource,
  input: QueryInput,
  options: PaginateOptions<unknown> = {},
): Promise<Explanation> {
  const plan = planFor(targetOf(model), resource, input, options);
  return explainPlan(await sessionFor(model, resource, options), plan);
}

async function sessionFor(
  model: AnyModel,
  resource: Resource,
  { context, now, format, ...given }: PaginateOptions<unknown>,
): Promise<Session> {
  const completed = Object.assign(narrowedScope(model, given), { context });
  await completeWithHooks(model, completed);
  const options = withoutEagerLoading(completed);
  const { table, schema } = tableOf(model);
  const isWholeTable = table === resource.table && schema === resource.schema && !narrows(options);
  const subquery = isWholeTable
    ? undefined
    : rowsSql(
        model,
        options,
        resource.key.map(({ column }) => column),
      );
  const target = targetOf(model);
  const { transaction, logging, benchmark, useMaster, searchPath, bind, replacements } = options as PaginateOptions;
  const settings = Object.entries({ transaction, logging, benchmark, useMaster, searchPath });
  // Without `tableNames`, Sequelize asks SQLite for a table's columns before each statement.
  const running = {
    ...Object.fromEntries(settings.filter(([, value]) => value !== undefined)),
    type: 'SELECT',
    raw: true,
    nest: false,
    plain: false,
    tableNames: [],
  };

  const text = (statement: Sql): string => toText(model, target, statement, subquery);
  return {
    ...target,
    source: isWholeTable ? 'table' : 'rows',
    async run(statement) {
      // SQLite refuses a bound value that the statement does not use.
      const values = (bind ?? replacements) !== undefined && usesSource(statement) ? { bind, replacements } : {};
      return connectionOf(model).query(text(statement), { ...running, ...values } as SequelizeQueryOptions) as Promise<
        object[]
      >;
    },
    describe: (statement) => ({ sql: text(statement), params: [] }),
  };
}
