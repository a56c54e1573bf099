import { render, type Sql, type Target } from '@filterspec/sql';
import { type AnyModel, queryGeneratorOf } from './internals.js';

/**
 * A statement as text. `source` is the caller's query, if the statement has parts of it.
 *
 * Values are written as encoded literals. Sequelize refuses `bind` and `replacements` together, so
 * using either would break a caller who uses the other. Its own escaping would not do: `bind` finds
 * a `$name` even inside a string.
 */
export function toText(model: AnyModel, { dialect }: Target, statement: Sql, source = ''): string {
  const generator = queryGeneratorOf(model);
  return render(statement, dialect, {
    identifier: (name) => generator.quoteIdentifier(name),
    source: (range) => source.slice(range?.start, range?.end),
  });
}
