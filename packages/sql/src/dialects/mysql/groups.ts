import { allOf, list, numeral, type Sql, sql, textsOf, value } from '../../sql.js';
import { ordinaryColumn } from '../common/ordinary-column.js';
import type { Expression, SqlType } from '../expression.js';
import type { CollatedGroups, GroupDialect, KeyForm, Period, Shift } from '../jobs/groups.js';
import { readTime } from './readings/times.js';
import { asUtf8, exactText } from './text.js';
import { time } from './time.js';

/**
 * MariaDB groups in memory by a key of up to 512 characters, and else on disk, which takes four
 * times as long. Each byte of `exactText` counts, so only a column this short may be grouped by it.
 */
const MAX_LENGTH_AS_BYTES = 128;

/** A text of fewer bytes than this is within the part of a key that the server sorts by. */
const LONG_TEXT_BYTES = 200;
const DIGEST_LENGTH = 64;

/**
 * The server groups long texts by their start, so those begin with a digest. The last character
 * tells which have one, and keeps the collation from taking `a ` for `a`.
 */
function markedText(column: Sql): KeyForm {
  const text = asUtf8(column);
  const digest = asUtf8(sql`SHA2(${text}, 256)`);
  const isShort = sql`LENGTH(${column}) < ${numeral(LONG_TEXT_BYTES)}`;
  const ifShort = sql`CONCAT(${text}, _utf8mb4'S')`;
  const ifLong = sql`CONCAT(${digest}, ${text}, _utf8mb4'L')`;
  return {
    sql: sql`CASE WHEN ${isShort} THEN ${ifShort} ELSE ${ifLong} END COLLATE utf8mb4_bin`,
    restore(key) {
      const start = sql`IF(RIGHT(${key}, 1) = _utf8mb4'L', ${numeral(DIGEST_LENGTH + 1)}, 1)`;
      return exactText(sql`SUBSTRING(LEFT(${key}, CHAR_LENGTH(${key}) - 1), ${start})`);
    },
  };
}

/** The reading of an enum is one of its labels, but has the width of its column. */
function narrowedLabel(label: Sql, { members }: SqlType): KeyForm | undefined {
  const stored = [...(members?.values() ?? [])];
  if (!stored.every((member) => typeof member === 'string')) {
    return undefined;
  }
  const width = Math.max(...stored.map((member) => Buffer.byteLength(member)));
  return { sql: sql`LEFT(${exactText(label)}, ${numeral(width)})`, restore: (key) => key };
}

function compactForm({ sql: key, type, source }: Expression): KeyForm | undefined {
  if (type.type === 'enum' && source !== undefined) {
    return narrowedLabel(key, type);
  }
  const isWide = type.length === undefined || type.length > MAX_LENGTH_AS_BYTES;
  if (type.type === 'string' && type.collation === undefined && isWide) {
    return markedText(key);
  }
  return undefined;
}

/** A day has a reading exactly if its times do. Shifting 30 February would make a real day of it. */
function dayForm(key: Expression, shift: Shift | undefined, period: Period): KeyForm | undefined {
  const column = ordinaryColumn(key);
  const { type } = key;
  if (type.type !== 'datetime' || column === undefined || shift !== undefined) {
    return undefined;
  }
  return {
    sql: sql`CAST(${column} AS DATE)`,
    restore: (day) =>
      time.period({ sql: readTime({ sql: day, type }).sql, type }, undefined, period),
  };
}

const collatedGroups: CollatedGroups = {
  key: (column) => column.sql,
  spelling: (column) => sql`HEX(CAST(${column} AS BINARY))`,
  mayDiffer({ sql: column, type }, listed) {
    // Beside bytes, a text is compared as it is stored. A cast of the column would be slower.
    const literals = listed.map((hex) => sql`CAST(UNHEX(${value(hex)}) AS BINARY)`);
    const isOther = sql`${column} NOT IN (${list(literals)})`;
    // A boolean is mostly a number or a bit, which has no collation.
    const isText = sql`CHARSET(${column}) <> _ascii'binary'`;
    return sql`BIT_OR(${type.type === 'boolean' ? allOf([isText, isOther]) : isOther})`;
  },
};

/** Groups on MariaDB and MySQL. */
export const groups: GroupDialect = {
  storedKey: (key) => (key.type.type === 'date' ? ordinaryColumn(key) : undefined),
  compactForm,
  dayForm,
  // MariaDB 10.11: a compact key can lose its first eight bytes, if its subqueries name columns of
  // the outer row hundreds of times, as a join on a uuid does.
  needsPlainForm: (key) => textsOf(key.sql).some((text) => /\bSELECT\b/i.test(text)),
  collatedGroups,
};
