import {
  needsSqliteFunctions,
  type Renderer,
  render,
  type Sql,
  type Target,
  type TextRange,
} from '@filterspec/sql';
import type { Knex } from 'knex';
import type { Source } from './source.js';
import { prepareClient } from './sqlite-functions.js';

/** Identifiers go through the client, so that a `wrapIdentifier` setting applies to them too. */
export function toRaw(
  builder: Knex.QueryBuilder,
  { dialect }: Target,
  statement: Sql,
  source?: Source,
): Knex.Raw {
  const { client } = builder;
  const bindings: Knex.RawBinding[] = [];
  const bind = (binding: Knex.RawBinding): string => {
    bindings.push(binding);
    return '?';
  };
  // To Knex every question mark is a placeholder. Only its PostgreSQL client knows an escape.
  const questionMark = (): string => bind(client.raw(dialect.name === 'postgres' ? '\\?' : '?'));
  // Knex does not look into a raw that has no values. The spaces keep two marks from reading as `??`.
  const verbatim = (text: string): string =>
    text.includes('?') ? ` ${bind(client.raw(text))} ` : text;

  const sourceText = ({ query, values }: Source, { start, end }: TextRange): string => {
    let output = '';
    let position = start;
    for (const { at, value } of values) {
      if (at >= start && at < end) {
        output += verbatim(query.text.slice(position, at)) + bind(value);
        position = at + 1;
      }
    }
    return output + verbatim(query.text.slice(position, end));
  };

  const renderer: Renderer = {
    identifier: (name) => client.wrapIdentifier(name, builder.queryContext()),
    bind,
    text: (text) => (text.includes('?') ? text.replaceAll('?', questionMark) : text),
    source: (range) => sourceText(source as Source, range as TextRange),
  };
  const text = render(statement, dialect, renderer);
  if (needsSqliteFunctions(dialect, text)) {
    prepareClient(client);
  }
  return client.raw(text, bindings);
}
