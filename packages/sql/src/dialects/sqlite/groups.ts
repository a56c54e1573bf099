import type { FieldType } from '@filterspec/core';
import { type Sql, sql } from '../../sql.js';
import type { Expression } from '../expression.js';
import type { GroupDialect } from '../jobs/groups.js';
import { sameDayKey } from './same-day.js';

/** SQLite groups the integer 2 with the real 2.0. These types have one reading for both. */
const READS_NUMBERS_ALIKE: readonly FieldType[] = [
  'string',
  'integer',
  'decimal',
  'float',
  'boolean',
  'enum',
  'date',
  'datetime',
  'uuid',
];

function storedKey({ type, source }: Expression): Sql | undefined {
  // With the column's own collation, a string reads 2.0 as `2.0`.
  const isCollated = type.collation === 'database';
  const isReadAlike = READS_NUMBERS_ALIKE.includes(type.type) && !isCollated;
  if (source === undefined || source.reading.isConversion || !isReadAlike) {
    return undefined;
  }
  return sql`${source.column} COLLATE BINARY`;
}

/** Groups on SQLite, which sorts the rows unless an index has them in order. */
export const groups: GroupDialect = { storedKey, sameDayKey };
