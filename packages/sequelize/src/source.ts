import type { Resource } from '@filterspec/core';
import { type Caller, type Dialect, placeholdersIn, readCallerQuery } from '@filterspec/sql';
import type { FindOptions } from 'sequelize';
import {
  type AnyModel,
  type Completed,
  connectionOf,
  queryGeneratorOf,
  selectSql,
} from './internals.js';
import { primaryKeyColumns, tableOf } from './tables.js';
import { isCut, narrows, withoutEagerLoading } from './visible-rows.js';

type Values = Record<string, unknown>;

/** The caller's query as Sequelize would send it. Its values go by name, so that its parts can be used in any order. */
export interface Source {
  readonly caller: Caller;
  readonly bind: Values | undefined;
  readonly replacements: Values | undefined;
}

/** Undefined if the rows are the resource's whole table. */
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
  let text = selectSql(
    model,
    isPagedByKey ? withPageOfKeys(model, options) : { ...options, subQuery: false },
  );

  const chosenBy = isChosenByKey || isPagedByKey ? primaryKeyColumns(model) : undefined;
  let { bind, replacements } = options;
  if (Array.isArray(bind)) {
    text = text.replace(BIND_MARK, (mark, name) => (/^\d+$/.test(name) ? `$fs${name}` : mark));
    bind = byPosition(bind);
  }
  if (Array.isArray(replacements)) {
    text = withNamedReplacements(text, dialect);
    replacements = byPosition(replacements);
  }
  return {
    caller: { query: readCallerQuery(text, dialect.name), chosenBy },
    bind,
    replacements,
  };
}

/**
 * With a limit and a to-many include, Sequelize limits the model's rows in a subquery that renames their columns.
 * So that query only gives the keys, and the same options without a limit give the rows.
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
  const names = key.map((_, i) => `fspk${i}`);
  const selected = key.map((column, i) => literal(`${column} AS ${names[i]}`));
  const page = selectSql(model, {
    ...options,
    attributes: [...(options.attributes as never[]), ...selected] as never[],
  });
  const isOnPage = literal(
    `(${key.join(', ')}) IN (SELECT ${names.join(', ')} FROM (${page}) AS fspage)`,
  );
  const where = { [Symbol.for('and')]: [options.where ?? {}, isOnPage] };
  return {
    ...options,
    where,
    subQuery: false,
    order: undefined,
    limit: undefined,
    offset: undefined,
  };
}

/** How Sequelize finds the marks of `bind`, also inside strings. `$$` stands for a dollar sign. */
const BIND_MARK = /\B\$(\$|\w+)/g;

function byPosition(values: readonly unknown[]): Values {
  return Object.fromEntries(values.map((value, i) => [`fs${i + 1}`, value]));
}

/** Names each `?` that Sequelize would replace. It leaves PostgreSQL's operators `?|` and `?&` alone. */
function withNamedReplacements(text: string, dialect: Dialect): string {
  const marks = placeholdersIn(readCallerQuery(text, dialect.name)).filter(
    ({ text: mark, start, end }) =>
      mark === '?' && /[\s(>,[=]/.test(text.charAt(start - 1)) && !/[|&]/.test(text.charAt(end)),
  );
  let named = '';
  let position = 0;
  for (const [i, { start, end }] of marks.entries()) {
    named += `${text.slice(position, start)}:fs${i + 1} `;
    position = end;
  }
  return named + text.slice(position);
}

/** The values that a statement's text has marks for. SQLite refuses a bound value that is not used. */
export function boundIn(text: string, bind: Values): Values {
  const names = Array.from(text.matchAll(BIND_MARK), ([, name]) => name);
  return Object.fromEntries(Object.entries(bind).filter(([name]) => names.includes(name)));
}
