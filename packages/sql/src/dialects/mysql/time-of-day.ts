import { type Comparison, PLACEHOLDER_DAY, packTimeOfDay } from '@filterspec/core/backend';
import { compared, numeral, type Sql, sql, timeText, value } from '../../sql.js';
import { TIME_OF_DAY_SYNTAX } from '../common/time-of-day.js';
import type { TimeOfDayDialect } from '../jobs/time-of-day.js';
import { asUtf8 } from './text.js';

/** MariaDB's TIME goes on for most of a second more, but MySQL refuses such a literal. */
const LONGEST = packTimeOfDay('838:59:59');

/** As a number, `09:30:00.5` is 93000.5. */
function compareBeyond(column: Sql, op: Comparison, time: string): Sql {
  return compared(sql`${column} * 1000000`, op, numeral(packTimeOfDay(time)));
}

function withoutEmptyFraction(text: Sql): Sql {
  return sql`TRIM(TRAILING '.' FROM TRIM(TRAILING '0' FROM ${text}))`;
}

function pack(column: Sql): Sql {
  const text = sql`${asUtf8(column)} COLLATE utf8mb4_bin`;
  const isTime = sql`${text} REGEXP ${value(`\\A${TIME_OF_DAY_SYNTAX}\\z`)}`;
  const time = sql`REPLACE(${text}, ${timeText(PLACEHOLDER_DAY)}, '')`;
  const digits = sql`REPLACE(REPLACE(${time}, ':', ''), '.', '')`;
  const padded = sql`RPAD(${digits}, LOCATE(':', ${time}) + 9, '0')`;
  return sql`CASE WHEN ${isTime} THEN CAST(${padded} AS SIGNED) END`;
}

/** The separators are put in from the end, since the hours have two digits or three. */
function unpack(packed: Sql): Sql {
  const size = sql`ABS(${packed})`;
  const digits = sql`LPAD(${size}, IF(${size} < 1000000000000, 12, 13), '0')`;
  const reversed = sql`INSERT(INSERT(INSERT(REVERSE(${digits}), 11, 0, ':'), 9, 0, ':'), 7, 0, '.')`;
  return withoutEmptyFraction(sql`CONCAT(IF(${packed} < 0, '-', ''), REVERSE(${reversed}))`);
}

/** A TIME is a duration of up to 838 hours, on either side of zero. */
export const timeOfDay: TimeOfDayDialect = {
  native: {
    holds: (time) => Math.abs(packTimeOfDay(time)) <= LONGEST,
    literal: (time) => sql`TIME ${timeText(time)}`,
    compareBeyond,
    text: (column) => withoutEmptyFraction(sql`TIME_FORMAT(${column}, ${value('%H:%i:%s.%f')})`),
  },
  pack,
  unpack,
};
