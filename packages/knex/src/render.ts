import { needsSqliteFunctions, type Renderer, render, type Sql, type Target } from '@filterspec/sql';
import type { Knex } from 'knex';
import { prepareClient } from './sqlite-functions.js';

/** Identifiers go through the client, so that a `wrapIdentifier` setting applies to them too. */
export function toRaw(
  builder: Knex.QueryBuilder,
  { dialect }: Target,
  statement: Sql,
  source?: Knex.QueryBuilder,
): Knex.Raw {
  const { client } = builder;
  const bindings: Knex.RawBinding[] = [];
  const bind = (binding: Knex.RawBinding): string => {
    bindings.push(binding);
    return '?';
  };
  // To Knex every question mark is a placeholder. Only its PostgreSQL client knows an escape.
  const questionMark = (): string => bind(client.raw(dialect.name === 'postgres' ? '\\?' : '?'));
  const renderer: Renderer = {
    identifier: (name) => client.wrapIdentifier(name, builder.queryContext()),
    bind,
    text: (text) => (text.includes('?') ? text.replaceAll('?', questionMark) : text),
    source: () => bind(source as Knex.QueryBuilder),
  };
  const text = render(statement, dialect, renderer);
  if (needsSqliteFunctions(dialect, text)) prepareClient(client);
  return client.raw(text, bindings);
}
