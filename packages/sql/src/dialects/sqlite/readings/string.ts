// A string column can hold blobs, and numbers too unless its type has TEXT affinity. Its index has
// the numbers first, then the texts, then the blobs. SQLite does not join ranges by OR if they name
// a collation, so a range is one stretch of the index. It reaches the blobs only if the field's
// `storage` says that there are some, or run/stray-values.ts has found one.
import { ANY_RUN, type Scalar } from '@filterspec/core/backend';
import { ALWAYS, allOf, anyOf, isAmong, numeral, type Sql, sql, value } from '../../../sql.js';
import { hexOf } from '../../common/literals.js';
import type { Expression, SqlType } from '../../expression.js';
import type { Reading } from '../../jobs/readings.js';
import { blob, NO_TEXT, textOfBlob } from '../blobs.js';
import { bareMatch, like } from '../patterns.js';

const NUMERAL = /^-?\d{1,19}(?:\.\d+)?(?:e[+-]\d+)?$/;

/** What a text that SQLite takes for a number can start with. */
const MAY_BE_NUMERAL = /^[\d\s.e+-]*$/i;

/** The start of a prefix whose last character has a next one. */
const BOUNDED_START = /^[ -\ud7fe]+/;

/** The text of every number sorts before this. */
const BEYOND_NUMBERS = ':';

/** The real 2.0 reads as `2`, and an infinity as null. */
function numberAsText(column: Sql): Sql {
  const whole = sql`CAST(${column} AS INTEGER)`;
  return sql`CAST(CASE WHEN ${column} = ${whole} THEN ${whole} WHEN abs(${column}) < 9e999 THEN ${column} END AS TEXT)`;
}

function storedForms(scalar: Scalar): Sql[] {
  const text = scalar as string;
  const forms = [value(text), blob(hexOf(text))];
  return NUMERAL.test(text) ? [...forms, numeral(text)] : forms;
}

/** Whether a column holds one of these forms exactly where it reads as the text. */
function hasOnlyStoredForms(scalar: Scalar): boolean {
  return !MAY_BE_NUMERAL.test(scalar as string) && !NO_TEXT.test(scalar as string);
}

/** A bound just above a text. Beside a numeric column '5' would be a number, and this is none. */
function above(text: string): Sql {
  return value(`${text}\u0001`);
}

function mayBeBetween(column: Sql, low: Scalar | undefined, high: Scalar | undefined): Sql {
  const skipsNumbers = low !== undefined && (low as string) >= BEYOND_NUMBERS;
  return allOf([
    skipsNumbers ? sql`${column} >= ${value(low as string)}` : ALWAYS,
    high === undefined ? ALWAYS : sql`${column} < ${above(high as string)}`,
  ]);
}

function isDeclaredBytes({ storage }: SqlType): boolean {
  return storage === 'binary' || storage === 'padded-binary';
}

function hasBlobs(type: SqlType): boolean {
  return type.storage === 'mixed' || isDeclaredBytes(type);
}

/** The range of a NOCASE index that holds a prefix. */
export function caselessRange(
  { sql: text, type, source }: Expression,
  prefix: string,
): Sql | undefined {
  const [start] = BOUNDED_START.exec(prefix) ?? [];
  if (start === undefined || MAY_BE_NUMERAL.test(start) || isDeclaredBytes(type)) {
    return undefined;
  }
  const column = source?.reading.bareMatch === undefined ? text : source.column;
  const next = start.slice(0, -1) + String.fromCharCode(start.charCodeAt(start.length - 1) + 1);
  const isBeforeNext = sql`${column} COLLATE NOCASE < ${above(next)}`;
  return allOf([
    sql`${column} COLLATE NOCASE >= ${value(start)}`,
    hasBlobs(type) ? anyOf([isBeforeNext, sql`${column} >= X''`]) : isBeforeNext,
  ]);
}

/** How the index narrows a search, which depends on whether it must reach the blobs. */
function indexUse(column: Sql, indexed: Sql, type: SqlType): Partial<Reading> {
  const mayBeAmong = (texts: readonly Scalar[]): Sql =>
    isAmong(indexed, texts.flatMap(storedForms));
  const anyForm: Partial<Reading> = {
    mayBeAmong,
    among: (texts) => (texts.every(hasOnlyStoredForms) ? mayBeAmong(texts) : undefined),
    bareMatch: (loose) => bareMatch(column, loose),
  };
  if (hasBlobs(type)) {
    return anyForm;
  }
  return {
    ...anyForm,
    runs: [{ between: (low, high) => mayBeBetween(indexed, low, high) }],
    mayStartWith: (prefix) => like(column, [prefix, ANY_RUN]),
    mayBeNull: sql`${column} IS NULL`,
    strays(caseless) {
      const probed = caseless ? sql`${column} COLLATE NOCASE` : indexed;
      return [sql`${probed} < ''`, sql`${probed} >= X''`];
    },
  };
}

function isText(cell: unknown): boolean {
  return typeof cell === 'string';
}

/** `decodeBlob` reads a blob. JavaScript prints a fraction or a large number otherwise than SQLite. */
function isShownAsGiven(cell: unknown): boolean {
  return typeof cell !== 'number' || Number.isSafeInteger(cell);
}

/** A text as it is, a number as its numeral, and a blob as the UTF-8 that it holds. */
export function readString({ sql: column, type }: Expression): Reading | undefined {
  if (type.storage !== undefined && !hasBlobs(type)) {
    return undefined;
  }
  if (type.collation === 'database' && !isDeclaredBytes(type)) {
    // A CAST keeps the column's collation, and a CASE would not.
    return {
      sql: sql`CAST(${column} AS TEXT)`,
      isPlain: isText,
      ...indexUse(column, column, type),
    };
  }
  const indexed = sql`${column} COLLATE BINARY`;
  return {
    sql: sql`CASE typeof(${column}) WHEN 'text' THEN ${column} WHEN 'blob' THEN ${textOfBlob(column)} ELSE ${numberAsText(column)} END`,
    shown: sql`CASE WHEN ${indexed} < '' THEN ${numberAsText(column)} ELSE ${column} END`,
    isPlain: isShownAsGiven,
    isConversion: isDeclaredBytes(type) || undefined,
    ...indexUse(column, indexed, type),
  };
}
