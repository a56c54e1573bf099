import type { Sql } from '../../sql.js';
import type { Expression, SqlType } from '../expression.js';

/** Turns a cell, which is never null, into what its field type's reader takes. */
export type Decoder = (raw: unknown) => unknown;

/** Getting values out of the database unchanged. */
export interface CellDialect {
  /** Selects a value in a form that no setting of the driver or the session changes. */
  read(expression: Expression): Sql;
  /** Undoes `read`, where there is anything to undo. `zone` is a datetime column’s, or UTC. */
  decoderFor?(type: SqlType, zone?: string): Decoder | undefined;
  /** Where `read` leaves numbers to the driver, selects one that may be beyond 2^53. */
  readWide?(number: Sql): Sql;
}
