import type { Field, Resource } from '@filterspec/core';
import type { Pattern } from '@filterspec/core/backend';
import type { Sql } from '../../sql.js';
import type { Expression } from '../expression.js';

/** What a plan asks of a column that the column's ordinary index may not give. */
export interface IndexNeed {
  readonly kind: 'order' | 'prefix' | 'caseless-prefix' | 'infix' | 'caseless-infix';
  readonly resource: Resource;
  readonly field: Field;
}

/** What `explain` shows. */
export interface IndexDialect {
  /** The prefix that asks for a statement's plan. */
  readonly explain: string;
  /** The DDL that serves a need, unless an ordinary index does or nothing can. */
  indexFor(need: IndexNeed): Sql | undefined;
  /** What a field needs besides that DDL. */
  readonly indexSetting?: string;
  /**
   * A wider test than a pattern, exact or caseless, that an ordinary index serves. For an engine on
   * which that depends on the column's collation.
   */
  patternRange?(text: Expression, pattern: Pattern, caseless: boolean): Sql | undefined;
}
