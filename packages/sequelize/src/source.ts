import type { Resource } from '@filterspec/core';
import { type Caller, type Dialect, readCallerQuery } from '@filterspec/sql';
import type { FindOptions } from 'sequelize';
import { AND } from './conditions.js';
import {
  type AnyModel,
  type Completed,
  connectionOf,
  queryGeneratorOf,
  selectSql,
} from './internals.js';
import { namedValues, type Values, withNamedBinds, withNamedReplacements } from './named-values.js';
import { primaryKeyColumns, tableOf } from './tables.js';
import { isCut, narrows, withoutEagerLoading } from './visible-rows.js';

/** The caller's query as Sequelize would send it, with its values by name. */
export interface Source {
  readonly caller: Caller;
  readonly bind: Values | undefined;
  readonly replacements: Values | undefined;
}

/**
 * The query of completed options, or undefined if its rows are the resource's whole table.
 * Throws a `TypeError` for options that no single query can stand for.
 */
export function sourceOf(
  { model, options: given, isChosenByKey = false }: Completed,
  resource: Resource,
  dialect: Dialect,
): Source | undefined {
  for (const name of ['groupedLimit', 'plain'] as const) {
    if (given[name]) {
      throw new TypeError(
        `paginate cannot keep the option "${name}" of ${model.name}. Use a limit in its place.`,
      );
    }
  }
  const options = withoutEagerLoading(given);
  const { table, schema } = tableOf(model);
  if (table === resource.table && schema === resource.schema && !narrows(options)) {
    return undefined;
  }
  const isPagedByKey = options.subQuery === true && isCut(options);
  let text: string;
  if (isPagedByKey) {
    text = selectSql(model, withPageOfKeys(model, options));
  } else {
    text = selectSql(model, { ...options, subQuery: false });
  }

  const chosenBy = isChosenByKey || isPagedByKey ? primaryKeyColumns(model) : undefined;
  let { bind, replacements } = options;
  if (Array.isArray(bind)) {
    text = withNamedBinds(text);
    bind = namedValues(bind);
  }
  if (Array.isArray(replacements)) {
    text = withNamedReplacements(text, dialect);
    replacements = namedValues(replacements);
  }
  return {
    caller: { query: readCallerQuery(text, dialect.name), chosenBy },
    bind,
    replacements,
  };
}

/**
 * With a limit and a to-many include, Sequelize limits the model's rows in a subquery that renames
 * their columns. So that query only gives the keys, and the same options without a limit give the
 * rows that have those keys.
 */
function withPageOfKeys(model: AnyModel, options: FindOptions): FindOptions {
  if ((options.group ?? options.having) !== undefined) {
    throw new TypeError(
      `paginate cannot keep a limit of ${model.name} beside a group and a to-many include.`,
    );
  }
  if (Array.isArray(options.replacements)) {
    throw new TypeError(
      `paginate cannot keep a limit of ${model.name} beside replacements by position. Give them names.`,
    );
  }
  const { literal } = connectionOf(model).Sequelize;
  const quote = (name: string): string => queryGeneratorOf(model).quoteIdentifier(name);
  const key = primaryKeyColumns(model).map((column) => `${quote(model.name)}.${quote(column)}`);
  const names = key.map((_, index) => `fspk${index}`);
  const selected = key.map((column, index) => literal(`${column} AS ${names[index]}`));
  const page = selectSql(model, {
    ...options,
    attributes: [...(options.attributes as never[]), ...selected] as never[],
  });
  const isOnPage = literal(
    `(${key.join(', ')}) IN (SELECT ${names.join(', ')} FROM (${page}) AS fspage)`,
  );
  const where = { [AND]: [options.where ?? {}, isOnPage] };
  return {
    ...options,
    where,
    subQuery: false,
    order: undefined,
    limit: undefined,
    offset: undefined,
  };
}
