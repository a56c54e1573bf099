import { render, type Sql, type Target } from '@filterspec/sql';
import { type AnyModel, queryGeneratorOf } from './internals.js';

/**
 * Values are written as encoded literals. Sequelize refuses `bind` and `replacements` together, so either
 * would break a caller who uses the other, and its own escaping leaves `$name` for `bind` to find.
 */
export function toText(model: AnyModel, { dialect }: Target, statement: Sql, source = ''): string {
  const generator = queryGeneratorOf(model);
  return render(statement, dialect, {
    identifier: (name) => generator.quoteIdentifier(name),
    source: (range) => source.slice(range?.start, range?.end),
  });
}
