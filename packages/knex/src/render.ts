import {
  needsSqliteFunctions,
  type Renderer,
  render,
  type Sql,
  type Target,
  type TextRange,
} from '@filterspec/sql';
import type { Knex } from 'knex';
import { registerFunctionsBeforeQueries } from './internals.js';
import type { Source } from './source.js';

/**
 * A statement as Knex's raw SQL. `source` is the caller's query, if the statement has parts of it.
 * Identifiers go through the client, so that a `wrapIdentifier` setting applies to them too.
 */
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
  // Knex takes every `?` for a placeholder, even in a string, but leaves alone the text of a nested
  // raw that has no values. Its PostgreSQL client later numbers each `?` that has no backslash.
  const escapedMark = dialect.name === 'postgres' ? '\\?' : '?';
  const questionMark = (): string => bind(client.raw(escapedMark));
  const verbatim = (text: string): string => {
    if (!text.includes('?')) {
      return text;
    }
    // Without the spaces, this placeholder and the next could read as `??`, which is an identifier.
    return ` ${bind(client.raw(text))} `;
  };

  const escapeMarks = (text: string): string => {
    if (!text.includes('?')) {
      return text;
    }
    return text.replaceAll('?', questionMark);
  };

  const sourceText = ({ query, values }: Source, { start, end }: TextRange): string => {
    let output = '';
    let position = start;
    for (const { at, value } of values) {
      if (at >= start && at < end) {
        output += verbatim(query.text.slice(position, at));
        output += bind(value);
        position = at + 1;
      }
    }
    return output + verbatim(query.text.slice(position, end));
  };

  const context = builder.queryContext();
  const renderer: Renderer = {
    identifier: (name) => client.wrapIdentifier(name, context),
    bind,
    text: escapeMarks,
    source: (range) => sourceText(source as Source, range as TextRange),
  };
  const text = render(statement, dialect, renderer);
  if (needsSqliteFunctions(dialect, text)) {
    registerFunctionsBeforeQueries(client);
  }
  return client.raw(text, bindings);
}
