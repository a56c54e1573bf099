import { isAmong, raw, sql, timeText } from '../../sql.js';
import { withSpace } from '../common/times.js';
import type { TimeDialect } from '../jobs/time.js';

const PERIOD_FORMATS = { month: raw("'%Y-%m'"), day: raw("'%Y-%m-%d'") };

/** A DATETIME holds a wall time, and no zone. */
export const time: TimeDialect = {
  instant: (wall) => ({ sql: sql`TIMESTAMP ${timeText(withSpace(wall))}`, side: 0 }),

  // MariaDB: through an index of whole seconds, `= '09:00:00.4'` finds 09:00:00. A range does not.
  fineTimeIn(column, literals) {
    const [only, ...others] = literals;
    if (only === undefined || others.length > 0) {
      return isAmong(column, literals);
    }
    return sql`${column} BETWEEN ${only} AND ${only}`;
  },

  period({ sql: column }, shift, period) {
    const shifted = shift === undefined ? column : sql`${column} + INTERVAL (${shift}) SECOND`;
    if (period === 'year') {
      return sql`YEAR(${shifted})`;
    }
    return sql`DATE_FORMAT(${shifted}, ${PERIOD_FORMATS[period]})`;
  },
};
