import { sql } from '../../../sql.js';
import { FALSE_LIST, TRUE_LIST } from '../../common/booleans.js';
import type { Expression } from '../../expression.js';
import type { Reading } from '../../jobs/readings.js';
import { asText } from '../text.js';

/**
 * A boolean, a number, or a text such as `t`, which is also how a `bit` is read. The CASE gives a
 * literal the column's type, and only a boolean prints it as `true`. PostgreSQL works this out while
 * it plans, so a boolean column is left bare, with its index.
 */
export function readBoolean({ sql: column }: Expression): Reading {
  const sample = sql`CASE WHEN FALSE THEN ${column} ELSE '1' END`;
  const text = asText(column);
  const ifBoolean = sql`WHEN ${asText(sample)} = 'true' THEN ${column} = '1'`;
  const ifNumber = sql`WHEN jsonb_typeof(to_jsonb(${sample})) = 'number' THEN ${column} <> '0'`;
  const ifText = sql`WHEN ${text} IN (${FALSE_LIST}) THEN FALSE WHEN ${text} IN (${TRUE_LIST}) THEN TRUE`;
  // `smallint = TRUE` is an error, so a guard cannot compare the column as it is stored.
  return { sql: sql`CASE ${ifBoolean} ${ifNumber} ${ifText} END`, isConversion: true };
}
