import { isUtf8 } from 'node:buffer';
import { raw, type Sql, sql } from '../../sql.js';

const FIRST_CHARACTER = sql`char(unicode(fsrest))`;

/** `textOfBlob` stops at these. SQLite decodes the last two as U+FFFD. */
export const NO_TEXT = /[\0\ufffe\uffff]/;

/** A blob as a literal, given its hex digits. */
export function blob(hex: string): Sql {
  return raw(`X'${hex}'`);
}

/**
 * A blob as text, or null unless it is UTF-8 without NUL. SQLite itself checks no text. So each
 * step decodes the first character and, if that encodes to the same bytes, blanks it everywhere.
 */
export function textOfBlob(bytes: Sql): Sql {
  const text = sql`CAST(${bytes} AS TEXT)`;
  const next = sql`SELECT ltrim(replace(fsrest, ${FIRST_CHARACTER}, ' ')) FROM fssteps WHERE instr(fsrest, ${FIRST_CHARACTER}) = 1`;
  return sql`(WITH RECURSIVE fssteps(fsrest) AS (SELECT ${text} UNION ${next}) SELECT ${text} FROM fssteps WHERE fsrest = '')`;
}

/** What `textOfBlob` gives, for a cell that may be a blob. It spares each statement that SQL. */
export function decodeBlob(cell: unknown): unknown {
  if (typeof cell !== 'object') {
    return cell;
  }
  // TypeORM's cache keeps rows as JSON, in which a Buffer is an object that `from` takes too.
  const bytes = Buffer.from(cell as Uint8Array);
  const text = bytes.toString('utf8');
  return isUtf8(bytes) && !NO_TEXT.test(text) ? text : null;
}
