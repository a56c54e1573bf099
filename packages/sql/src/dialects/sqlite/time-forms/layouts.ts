// The layouts in which the times of a mixed column sort as they are stored, and are stored alike if
// they are equal.
import type { ValueType } from '@filterspec/core';
import { DAY, parseInstant, type Scalar } from '@filterspec/core/backend';
import { allOf, anyOf, numeral, type Sql, sql, timeText, value } from '../../../sql.js';
import type { TimeLayout, TimeLayouts } from '../../jobs/pages.js';
import { storageOf } from './index.js';

const DATE_TEXT = /^\d{4}-\d\d-\d\d$/;

/** A time in UTC, with its separator, its fraction and its ending. */
const TIME_TEXT = /^\d{4}-\d\d-\d\d([ T])\d\d:\d\d:\d\d(?:\.(\d{1,6}))?(Z| ?\+00:00|\+00)?$/;

const DATE_LENGTH = '2024-03-10'.length;
const SECONDS_LENGTH = '2024-03-10T12:34:56'.length;
const MICROS_DIGITS = 6;
const MILLIS_PER_DAY = DAY * 1000;

/** A canonical date is the instant at which its day starts in UTC. */
function instantOf(time: Scalar): string {
  const text = String(time);
  return text.length === DATE_LENGTH ? `${text}T00:00:00.000000Z` : text;
}

function textRun(column: Sql): Sql {
  return allOf([sql`${column} >= '0001-01-01'`, sql`${column} < '9999-12-31Z'`]);
}

/** `2024-03-10`. */
const dateText: TimeLayout = {
  run: textRun,
  fits: (column) => sql`${column} GLOB ${value('????-??-??')}`,
  stored(time) {
    const instant = instantOf(time);
    return instant.endsWith('T00:00:00.000000Z')
      ? timeText(instant.slice(0, DATE_LENGTH))
      : undefined;
  },
};

function timeTextLayout(separator: string, digits: number, ending: string): TimeLayout {
  const fraction = digits === 0 ? '' : `.${'[0-9]'.repeat(digits)}`;
  // SQLite takes 24:30 for a time of the next day, so the hours are spelt out.
  const patterns = ['[01]?', '2[0-3]'].map((hour) =>
    value(`????-??-??${separator}${hour}:??:??${fraction}${ending}`),
  );
  return {
    run: textRun,
    fits: (column) => anyOf(patterns.map((pattern) => sql`${column} GLOB ${pattern}`)),
    stored(time) {
      const instant = instantOf(time);
      const micros = instant.slice(SECONDS_LENGTH + 1, SECONDS_LENGTH + 1 + MICROS_DIGITS);
      if (Number(micros.slice(digits)) !== 0) {
        return undefined;
      }
      const shown = digits === 0 ? '' : `.${micros.slice(0, digits)}`;
      return timeText(instant.slice(0, SECONDS_LENGTH).replace('T', separator) + shown + ending);
    },
  };
}

/** Milliseconds since 1970 that are a multiple of `step`. */
function millisLayout(step: number): TimeLayout {
  return {
    run: (column) => allOf([sql`${column} > -9e999`, sql`${column} < ''`]),
    fits: (column) =>
      sql`${column} = CAST(${column} AS INTEGER) / ${numeral(step)} * ${numeral(step)} AND ${column} < ''`,
    stored(time) {
      const { seconds, micros } = parseInstant(instantOf(time));
      const millis = seconds * 1000 + micros / 1000;
      return millis % step === 0 ? numeral(millis) : undefined;
    },
  };
}

/** What CURRENT_TIMESTAMP writes. */
const usualTimeText = timeTextLayout(' ', 0, '');

function isMixed(type: ValueType): boolean {
  const isTime = type.type === 'date' || type.type === 'datetime';
  return isTime && (type.storage === undefined || storageOf(type) === 'mixed');
}

/** The layouts of dates and datetimes whose field does not say how they are stored. */
export const timeLayouts: TimeLayouts = {
  usualFor(type) {
    if (!isMixed(type)) {
      return undefined;
    }
    return type.type === 'date' ? dateText : usualTimeText;
  },

  of({ type }, cell) {
    if (typeof cell === 'number' || typeof cell === 'bigint') {
      return millisLayout(type === 'date' ? MILLIS_PER_DAY : 1);
    }
    if (DATE_TEXT.test(String(cell))) {
      return dateText;
    }
    const [, separator, fraction = '', ending = ''] = TIME_TEXT.exec(String(cell)) ?? [];
    // The times of one day are one date, but do not sort as ties.
    if (separator === undefined || type === 'date') {
      return undefined;
    }
    return timeTextLayout(separator, fraction.length, ending);
  },
};
