import { type Comparison, PLACEHOLDER_DAY, packTimeOfDay } from '@filterspec/core/backend';
import { NEVER, type Sql, sql, timeText, value } from '../../sql.js';
import { TIME_OF_DAY_SYNTAX } from '../common/time-of-day.js';
import type { TimeOfDayDialect } from '../jobs/time-of-day.js';
import { asText, exactText } from './text.js';

const END_OF_DAY = packTimeOfDay('24:00:00');

function holds(time: string): boolean {
  const packed = packTimeOfDay(time);
  return packed >= 0 && packed <= END_OF_DAY;
}

/** Every value is after a negative time, and before one that is beyond `24:00:00`. */
function compareBeyond(column: Sql, op: Comparison, time: string): Sql {
  const passing: readonly Comparison[] = time.startsWith('-') ? ['gt', 'ge'] : ['lt', 'le'];
  return passing.includes(op) ? sql`${column} IS NOT NULL` : NEVER;
}

function pack(column: Sql): Sql {
  const text = exactText(column);
  const isTime = sql`${text} ~ ${value(`^${TIME_OF_DAY_SYNTAX}$`)}`;
  const time = sql`replace(${text}, ${timeText(PLACEHOLDER_DAY)}, '')`;
  const digits = sql`rpad(translate(${time}, ':.', ''), strpos(${time}, ':') + 9, '0')`;
  return sql`CASE WHEN ${isTime} THEN CAST(${digits} AS bigint) END`;
}

function unpack(packed: Sql): Sql {
  const padded = sql`to_char(${packed}, ${value('FM900":"00":"00"."000000')})`;
  return sql`rtrim(rtrim(${padded}, '0'), '.')`;
}

/** A `time` runs from `00:00:00` to `24:00:00`, and prints in canonical form in any session. */
export const timeOfDay: TimeOfDayDialect = {
  native: { holds, literal: (time) => sql`TIME ${timeText(time)}`, compareBeyond, text: asText },
  pack,
  unpack,
};
