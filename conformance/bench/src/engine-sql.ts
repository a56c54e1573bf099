import type { EngineName } from '../../dist/esm/databases/index.js';

/** The SQL with which an engine computes the rows of a table. */
export interface EngineSql {
  /** A table whose column `n` counts from 1. */
  numbers(count: number): string;
  concat(...parts: string[]): string;
  /** The time so many minutes after `START`. */
  minutesAfterStart(minutes: string): string;
  analyze(tables: readonly string[]): string;
}

/** The earliest time in any table. */
const START = Date.UTC(2023, 0, 1);
const DAY_MS = 86_400_000;

/** The date so many days after the earliest time in any table. */
export function dayOf(days: number): string {
  return new Date(START + days * DAY_MS).toISOString().slice(0, 10);
}

function concatWithBars(...parts: string[]): string {
  return parts.map((part) => `(${part})`).join(' || ');
}

/** Each engine computes the same rows. */
export const ENGINE_SQL: Readonly<Record<EngineName, EngineSql>> = {
  sqlite: {
    numbers: (count) =>
      `(WITH RECURSIVE s(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s WHERE n < ${count}) SELECT n FROM s) AS s`,
    concat: concatWithBars,
    minutesAfterStart: (minutes) =>
      `strftime('%Y-%m-%d %H:%M:%f', '${dayOf(0)}', (${minutes}) || ' minutes')`,
    analyze: () => 'ANALYZE',
  },
  postgres: {
    numbers: (count) => `generate_series(CAST(1 AS bigint), ${count}) AS s(n)`,
    concat: concatWithBars,
    minutesAfterStart: (minutes) =>
      `timestamptz '${dayOf(0)}Z' + (${minutes}) * interval '1 minute'`,
    analyze: () => 'VACUUM ANALYZE',
  },
  mysql: {
    numbers: (count) => `(SELECT seq AS n FROM seq_1_to_${count}) AS s`,
    concat: (...parts) => `CONCAT(${parts.join(', ')})`,
    minutesAfterStart: (minutes) =>
      `TIMESTAMP '${dayOf(0)} 00:00:00' + INTERVAL (${minutes}) MINUTE`,
    analyze: (tables) => `ANALYZE TABLE ${tables.join(', ')}`,
  },
};
