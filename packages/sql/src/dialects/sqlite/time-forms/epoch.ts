import { parseInstant } from '@filterspec/core/backend';
import { numeral, sql } from '../../../sql.js';
import type { TimeForm } from './time-form.js';

/** Whole seconds since 1970. */
export const epochSeconds: TimeForm = {
  bound(wall) {
    const { seconds, micros } = parseInstant(wall);
    return { sql: numeral(seconds), side: micros === 0 ? 0 : -1 };
  },
  timeArguments: (column) => sql`${column}, 'unixepoch'`,
  millisPerUnit: 1000,
};

/** Whole milliseconds since 1970, as Knex writes a `Date`. */
export const epochMillis: TimeForm = {
  bound(wall) {
    const { seconds, micros } = parseInstant(wall);
    const millis = seconds * 1000 + Math.floor(micros / 1000);
    return { sql: numeral(millis), side: micros % 1000 === 0 ? 0 : -1 };
  },
  timeArguments: (column) => sql`${column} / 1000.0, 'unixepoch'`,
};
