// `StatementSyntax` goes by the engine's name and is no part of `Dialect`, since the caller's query
// is read where only that name is known.
import type { DialectName } from '@filterspec/core';
import { raw, type Sql } from '../sql.js';
import type { Dialect } from './dialect.js';
import type { StatementSyntax } from './jobs/statements.js';
import { statements as mysql } from './mysql/statements.js';
import { statements as postgres } from './postgres/statements.js';
import { statements as sqlite } from './sqlite/statements.js';

const SYNTAXES: Readonly<Record<DialectName, StatementSyntax>> = { sqlite, postgres, mysql };

/** How an engine writes whole statements. */
export function syntaxOf(dialect: DialectName): StatementSyntax {
  return SYNTAXES[dialect];
}

/** A name in the engine's quotes. */
export function quoteName(dialect: DialectName, name: string): string {
  const { quote } = syntaxOf(dialect).lexicon;
  return quote + name.replaceAll(quote, quote + quote) + quote;
}

/** A name as the database itself gave it, which an ORM must not map as it maps a resource's. */
export function verbatimName(dialect: Dialect, name: string): Sql {
  return raw(quoteName(dialect.name, name));
}

/** A value that is never null, and is equal for two rows only if these columns of any type are. */
export function fingerprintOf(dialect: Dialect, columns: readonly Sql[]): Sql {
  return columns.length === 0 ? raw('1') : syntaxOf(dialect.name).fingerprint(columns);
}
