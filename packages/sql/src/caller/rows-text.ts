import type { Dialect } from '../dialects/dialect.js';
import { render } from '../render.js';
import { type KeyedTable, RowFinder } from './identity.js';
import { readCallerQuery } from './outline.js';
import { plainRows } from './rows.js';
import { unreadable } from './tokens.js';

/**
 * A query for all the columns of the rows that a model's own SELECT gives, each once, for use as a
 * `baseQuery`. The SELECT may have no placeholders. `columnNames` are those of its first table.
 */
export function rowsText(
  text: string,
  dialect: Dialect,
  table: KeyedTable,
  columnNames: readonly string[],
  quote: (name: string) => string,
): string {
  const query = readCallerQuery(text, dialect.name);
  const [root] = query.tables;
  if (root === undefined || query.isCompound) {
    throw unreadable('is the scope of a related model, and is not one plain SELECT');
  }
  const rows =
    plainRows(query, root) ?? new RowFinder(dialect, query, root, table).rows(columnNames);
  return render(rows, dialect, {
    identifier: quote,
    source: (range) => text.slice(range?.start, range?.end),
  });
}
