import type { Sql } from '../../sql.js';
import type { Expression } from '../expression.js';

/** The column of a reading, if it has the field's own type and compares as it is stored. */
export function ordinaryColumn({ source }: Expression): Sql | undefined {
  const { ordinary, runs, isConversion } = source?.reading ?? {};
  const isOrdinary = ordinary !== undefined && runs === undefined && isConversion === undefined;
  return isOrdinary ? source?.column : undefined;
}
