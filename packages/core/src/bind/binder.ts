import { FilterError, type FilterIssue, type Place, Refusal } from '../errors.js';
import { LIMIT_MESSAGES, type Limits, TRUSTED_LIMITS } from '../limits.js';
import type { Locate, Param } from '../request/query.js';
import type { Resource } from '../resource/resource.js';
import type { Pointer } from '../syntax/json-refusal.js';
import type { Clock } from '../values/read-time.js';
import type { Aggregate, Condition, Engine, Leaf, Subject } from './plan.js';

export interface BindSettings {
  readonly clock: Clock;
  readonly context: unknown;
  readonly engine: Engine;
  readonly locate: Locate;
  readonly limits: Limits;
}

/** Enough for any person to act on, and a bound on the work that a bad request can cause. */
const MAX_ISSUES = 50;

/** The state of binding one request: its errors so far, and its use of the limits. */
export class Binder {
  param: Param = 'filter';
  readonly clock: Clock;
  readonly limits: Limits;
  private readonly issues: FilterIssue[] = [];
  private reports = 0;
  private conditions = 0;
  private values = 0;
  private patterns = 0;

  constructor(
    readonly settings: BindSettings,
    /** A trusted binder reads the server's own filters. It sees hidden fields, and throws its first `Refusal`. */
    readonly trusted = false,
    /** The guards that are bound already. */
    readonly guards = new Map<Resource, Condition>(),
    /** The resources whose guards are being bound. */
    readonly guarding: readonly Resource[] = [],
  ) {
    this.clock = settings.clock;
    this.limits = trusted ? TRUSTED_LIMITS : settings.limits;
  }

  forScope(): Binder {
    return new Binder(this.settings, true, this.guards, this.guarding);
  }

  /** A guard is read in UTC, or a user could move its dates with `tz`. */
  forGuard(resource: Resource): Binder {
    const settings = { ...this.settings, clock: { zone: 'UTC', now: this.clock.now } };
    return new Binder(settings, true, new Map(), [...this.guarding, resource]);
  }

  /** Runs `bind`, and reports its `Refusal` at the given part of `node`. */
  attempt<T>(node: object | undefined, pointer: Pointer, bind: () => T): T | undefined {
    try {
      return bind();
    } catch (error) {
      if (!(error instanceof Refusal)) {
        throw error;
      }
      this.report(error, node, pointer);
      return undefined;
    }
  }

  report(refusal: Refusal, node?: object, pointer: Pointer = []): void {
    if (this.trusted) {
      throw refusal;
    }
    const { code, message, suggestions } = refusal;
    const issue = {
      code,
      message,
      ...this.placeOf(this.param, node, [...pointer, ...refusal.at]),
      suggestions,
    };
    // A format reader can make several nodes of one thing that the user wrote.
    const text = JSON.stringify(issue);
    if (!this.issues.some((known) => JSON.stringify(known) === text)) {
      this.issues.push(issue);
    }
    if (++this.reports >= MAX_ISSUES) {
      this.finish();
    }
  }

  placeOf(param: Param, node?: object, pointer?: Pointer): Place {
    const { locate } = this.settings;
    return locate(param, node, pointer) ?? locate(param) ?? { param, span: { start: 0, end: 0 } };
  }

  count(node: object | undefined, conditions: number, values: number): void {
    this.conditions += conditions;
    this.values += values;
    if (this.conditions <= this.limits.conditions && this.values <= this.limits.values) {
      return;
    }
    const limit = this.conditions > this.limits.conditions ? 'conditions' : 'values';
    this.report(new Refusal('limit_exceeded', LIMIT_MESSAGES[limit](this.limits[limit])), node);
    this.finish();
  }

  /** For a node that is counted already, but costs as much as several conditions. */
  countAs(node: object, conditions: number): void {
    if (conditions > 1) {
      this.count(node, conditions - 1, 0);
    }
  }

  /** Engines compile these, and PostgreSQL would compile them again for each row if there were many. */
  countPattern(): void {
    if (++this.patterns <= this.limits.terms) {
      return;
    }
    throw new Refusal(
      'limit_exceeded',
      `The request has more than ${this.limits.terms} patterns, JSON paths and text searches.`,
    );
  }

  supported<T extends Leaf | Subject | Aggregate>(item: T): T {
    const reason = this.settings.engine.lacks(item);
    if (reason !== undefined) {
      throw new Refusal('unsupported', reason);
    }
    return item;
  }

  get failed(): boolean {
    return this.issues.length > 0;
  }

  finish(): void {
    if (this.failed) {
      throw new FilterError(this.issues);
    }
  }
}

/** Runs the binding of something that the server wrote, where a refusal is the server's fault. */
export function asServerFault<T>(what: string, resource: Resource, bind: () => T): T {
  try {
    return bind();
  } catch (error) {
    if (!(error instanceof Refusal)) {
      throw error;
    }
    throw new TypeError(`In the ${what} of the resource "${resource.table}": ${error.message}`);
  }
}
