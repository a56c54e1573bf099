import type { DialectName } from '@filterspec/core';
import type { Aggregate, Leaf, Subject } from '@filterspec/core/backend';
import type { Sql } from '../sql.js';
import type { CellDialect } from './jobs/cells.js';
import type { ConversionDialect } from './jobs/conversions.js';
import type { IndexDialect } from './jobs/indexes.js';
import type { JsonDialect } from './jobs/json.js';
import type { NumberDialect } from './jobs/numbers.js';
import type { OrderDialect } from './jobs/order.js';
import type { ReadingDialect } from './jobs/readings.js';
import type { Rejections } from './jobs/rejections.js';
import type { SubqueryDialect } from './jobs/subqueries.js';
import type { TextDialect } from './jobs/text.js';
import type { TimeDialect } from './jobs/time.js';
import type { TimeOfDayDialect } from './jobs/time-of-day.js';

/**
 * What differs between databases. Each job has an interface in `jobs/`, and a file of the same name
 * in each engine's folder. Only the job `statements` stands apart, in ./statements.ts. An adapter
 * just picks one of `sqlite`, `postgres` and `mysql`.
 */
export interface Dialect
  extends TextDialect,
    NumberDialect,
    TimeDialect,
    JsonDialect,
    OrderDialect,
    SubqueryDialect,
    CellDialect,
    ReadingDialect,
    ConversionDialect,
    IndexDialect {
  readonly name: DialectName;
  /** The type `time`. */
  readonly timeOfDay: TimeOfDayDialect;
  /** Default: a text that a column cannot hold fails no statement. */
  readonly rejections?: Rejections;
  /** Why the engine cannot do this, or undefined if it can. The binder asks before any SQL runs. */
  lacks(item: Leaf | Subject | Aggregate): string | undefined;
  /** The conditions that only some engines have. `lacks` refuses them elsewhere. */
  extension?(leaf: Extract<Leaf, { kind: 'network' | 'fulltext' }>, subject: Sql): Sql;
}
