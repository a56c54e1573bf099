import { list, sql } from '../../sql.js';
import type { StatementSyntax } from '../jobs/statements.js';

/** Whole statements on SQLite. */
export const statements: StatementSyntax = {
  lexicon: {
    string: /'[^']*(?:''[^']*)*'/y,
    name: /"[^"]*(?:""[^"]*)*"|`[^`]*(?:``[^`]*)*`|\[[^\]]*\]/y,
    lineComment: /--[^\n]*/y,
    nestsComments: false,
    // An unknown name in double quotes would be taken for a string.
    quote: '`',
  },

  fingerprint(columns) {
    const quoted = columns.map((column) => sql`quote(${column})`);
    return sql`(${list(quoted, " || ',' || ")})`;
  },

  // When SQLite 3.53 merges `A UNION ALL B` into the query around it, and B has a right join, it
  // can lose a condition with OR in A. It merges no materialized CTE.
  fenceUnion: (union) => sql`WITH fsunion AS MATERIALIZED (${union}) SELECT * FROM fsunion`,

  snapshotStart: ['BEGIN'],
  errors: { sumOverflow: /integer overflow/, missingColumn: /no such column: fs/i },
};
