import { raw, type Sql, sql, timeText } from '../../sql.js';
import { ordinaryColumn } from '../common/ordinary-column.js';
import type { Expression } from '../expression.js';
import type { CollatedGroups, GroupDialect, KeyForm, Period, Shift } from '../jobs/groups.js';
import { asText } from './text.js';
import { periodOfTimestamp } from './time.js';

const FIRST = timeText('0001-01-01 00:00:00+00');
const LAST = timeText('9999-12-31T23:59:59.999999+00');

function storedKey(key: Expression): Sql | undefined {
  const { type, storage } = key.type;
  // An enum in a column of another type may have a collation that takes `a` for `A`.
  if (type === 'enum' && storage === 'enum') {
    return key.source?.column;
  }
  return type === 'date' ? ordinaryColumn(key) : undefined;
}

/** The days since the year 1. A difference of two times does not depend on the session's zone. */
function dayForm(time: Expression, shift: Shift | undefined, period: Period): KeyForm | undefined {
  const column = ordinaryColumn(time);
  if (time.type.type !== 'datetime' || column === undefined) {
    return undefined;
  }
  // Adding even nothing makes a timestamp of a `date`, whose difference would be no interval.
  const shifted = sql`${column} + (${shift?.sql ?? raw('0')}) * INTERVAL '1 second'`;
  const days = sql`date_part('day', ${shifted} - ${FIRST})`;
  return {
    sql: sql`CASE WHEN ${column} BETWEEN ${FIRST} AND ${LAST} THEN ${days} END`,
    restore: (key) =>
      periodOfTimestamp(sql`TIMESTAMP '0001-01-01' + ${key} * INTERVAL '1 day'`, period),
  };
}

/** Only a nondeterministic collation takes different texts for equal, and no default one is. */
const collatedGroups: CollatedGroups = {
  key({ sql: column, type }) {
    const [member] = type.members?.values() ?? [];
    const isLabel = typeof member === 'string' && type.storage !== 'enum';
    const isText = type.type === 'string' || isLabel;
    return isText ? asText(column) : undefined;
  },
  mayDiffer({ sql: key }) {
    const isDefault = sql`pg_collation_for(${key}) = '"default"'`;
    const hasLooseOne = raw('EXISTS (SELECT 1 FROM pg_collation WHERE NOT collisdeterministic)');
    return sql`CASE WHEN ${isDefault} OR NOT ${hasLooseOne} THEN 0 ELSE 1 END`;
  },
};

/** Groups on PostgreSQL. */
export const groups: GroupDialect = { storedKey, dayForm, collatedGroups };
