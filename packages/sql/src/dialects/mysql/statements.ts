import { list, sql } from '../../sql.js';
import type { StatementSyntax } from '../jobs/statements.js';

/** Whole statements on MariaDB and MySQL. */
export const statements: StatementSyntax = {
  lexicon: {
    // Every driver escapes with backslashes, so its text is read that way whatever the SQL mode.
    string: /'[^'\\]*(?:(?:\\.|'')[^'\\]*)*'/sy,
    // Double quotes hold a name under ANSI_QUOTES. Taking a string for a name does no harm.
    name: /`[^`]*(?:``[^`]*)*`|"[^"\\]*(?:(?:\\.|"")[^"\\]*)*"/sy,
    lineComment: /(?:#|--(?=\s|$))[^\n]*/y,
    nestsComments: false,
    quote: '`',
  },

  fingerprint(columns) {
    const quoted = columns.map((column) => sql`QUOTE(CAST(${column} AS BINARY))`);
    // MariaDB cannot index a long text in a temporary table, and would compare it with every row.
    return sql`UNHEX(SHA2(CONCAT_WS(',', ${list(quoted)}), 256))`;
  },

  snapshotStart: ['SET TRANSACTION ISOLATION LEVEL REPEATABLE READ', 'START TRANSACTION READ ONLY'],

  errors: {
    sumOverflow: /DOUBLE value is out of range/,
    missingColumn: /Unknown column 'fs/i,
    duplicateColumn: /Duplicate column name ('[^']*')/,
  },
};
