import { list, sql } from '../../sql.js';
import type { StatementSyntax } from '../jobs/statements.js';

/** Whole statements on PostgreSQL. */
export const statements: StatementSyntax = {
  lexicon: {
    // 'plain', E'with \' escapes', and $tag$dollar-quoted$tag$.
    string: /'[^']*(?:''[^']*)*'|e'[^'\\]*(?:(?:\\.|'')[^'\\]*)*'|(\$(?:[a-z_]\w*)?\$).*?\1/isy,
    name: /"[^"]*(?:""[^"]*)*"/y,
    lineComment: /--[^\n\r]*/y,
    nestsComments: true,
    quote: '"',
  },
  // As text, since a json column has no equality.
  fingerprint: (columns) => sql`CAST(ROW(${list(columns)}) AS text)`,
  snapshotStart: ['BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY'],
  compiler: {
    turnOff: sql`SELECT set_config('jit', 'off', true) WHERE current_setting('jit', true) = 'on'`,
    turnOn: sql`SELECT set_config('jit', 'on', true)`,
  },
  errors: {
    sumOverflow: /value out of range: overflow/,
    missingColumn: /column fs\w+\.\S+ does not exist/i,
    duplicateColumn: /column reference ("[^"]*") is ambiguous/,
  },
};
