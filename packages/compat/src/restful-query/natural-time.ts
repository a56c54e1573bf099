import type { FieldType, TimeUnit, Value } from '@filterspec/core';
import {
  type Clock,
  dayStart,
  formatDate,
  formatInstant,
  momentOf,
  offsetAt,
} from '@filterspec/core/backend';
import { casual } from 'chrono-node/en';

const AGO = /^(\d{1,9}) (second|minute|hour|day|week|month|year)s? ago$/i;

/** Longer than any date in words, and a bound on the time that chrono can take. */
const MAX_LENGTH = 100;

/** Text that is not wholly one time in English stays as it is, for the binder to read or refuse. */
export function naturalTime(written: string, type: FieldType, clock: Clock): Value {
  const text = written.trim();
  if (text.length > MAX_LENGTH || /^\d{4}-\d\d-\d\d(?:$|[T ]\d\d:\d\d(?!.*[ap]m))/i.test(text)) {
    return written;
  }
  if (text.toLowerCase() === 'now') {
    return { time: 'now' };
  }
  const [, amount, unit] = AGO.exec(text) ?? [];
  if (unit !== undefined) {
    return {
      time: 'now',
      shifts: [{ amount: 0 - Number(amount), unit: unit.toLowerCase() as TimeUnit }],
    };
  }

  const timezone = offsetAt(clock.zone, Math.floor(clock.now / 1000)) / 60;
  const [result] = casual.parse(text, { instant: new Date(clock.now), timezone });
  if (result === undefined || result.text !== text || result.end) {
    return written;
  }
  const { start } = result;
  const part = (name: Parameters<typeof start.get>[0]): number => start.get(name) ?? 0;
  const day = dayStart(part('year'), part('month'), part('day'));
  if (Number.isNaN(day) || part('year') < 1 || part('year') > 9999) {
    return written;
  }
  if (type === 'date') {
    return formatDate(day);
  }
  const wall = day + part('hour') * 3600 + part('minute') * 60 + part('second');
  const offset = start.isCertain('timezoneOffset') ? part('timezoneOffset') * 60 : undefined;
  return formatInstant(
    momentOf(
      { wall, offset, micros: part('millisecond') * 1000, hasTime: true, finer: false },
      clock.zone,
    ),
  );
}
