/** What a finding is about. docs/check.md explains each. */
export type FindingKind =
  | 'missing-table'
  | 'missing-column'
  | 'not-permitted'
  | 'failing-sql'
  | 'wrong-type'
  | 'duplicate-key'
  | 'nulls'
  | 'unreadable-values'
  | 'stored-forms'
  | 'missed-joins'
  | 'several-rows'
  | 'duplicate-links'
  | 'risky-view'
  | 'sort-index'
  | 'relation-index';

/** One thing that `check` found. It never holds a stored value. */
export interface Finding {
  /** What it is about. */
  readonly kind: FindingKind;
  /** The table of the resource that it is about, after its schema if it has one. */
  readonly table: string;
  /** The fields that it is about. Empty for a whole table, a guard or a relation. */
  readonly fields: readonly string[];
  /** The relation that it is about, if any. */
  readonly relation?: string;
  /** How many rows it concerns, if they were counted. */
  readonly count?: number;
  /** What was found, as a sentence. */
  readonly message: string;
  /** What to do about it, as a sentence. */
  readonly fix: string;
  /** The statement that makes a missing index. `check` never runs it. */
  readonly ddl?: string;
}

/** What `check` gives. */
export interface CheckReport {
  /** Whether there are no `errors`. Advice does not count. */
  readonly ok: boolean;
  /** The claims of the resource that are false. */
  readonly errors: Finding[];
  /** Missing indexes, and odd values that do no harm. */
  readonly advice: Finding[];
}

/** Collects findings, each once. Several resources can be made from one table. */
export class Findings {
  private readonly errors = new Map<string, Finding>();
  private readonly advice = new Map<string, Finding>();

  /** Adds a false claim. */
  fail(finding: Finding): void {
    this.errors.set(JSON.stringify(finding), finding);
  }

  /** Adds advice. */
  advise(finding: Finding): void {
    this.advice.set(JSON.stringify(finding), finding);
  }

  /** All that was added, in that order. */
  report(): CheckReport {
    const errors = [...this.errors.values()];
    return { ok: errors.length === 0, errors, advice: [...this.advice.values()] };
  }
}
