import { identifier, list, raw, sql } from '../../sql.js';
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

  riskyUnions: {
    // The last table keeps the conditions inside, and SQLite merges no materialized CTE.
    fence: (query) =>
      sql`WITH fsunion AS MATERIALIZED (SELECT fsall.* FROM (${query}) AS fsall CROSS JOIN (SELECT 1)) SELECT * FROM fsunion`,

    views(schema) {
      const schemas = schema === undefined ? [raw('main'), raw('temp')] : [identifier(schema)];
      const selects = schemas.map(
        (each) =>
          sql`SELECT name AS fsc0, sql AS fsc1 FROM ${each}.sqlite_master WHERE type = 'view'`,
      );
      return list(selects, ' UNION ALL ');
    },
  },
  takesFirstNamesake: true,

  snapshotStart: ['BEGIN'],
  errors: { sumOverflow: /integer overflow/, missingColumn: /no such column: fs/i },
};
