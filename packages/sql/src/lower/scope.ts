import type { Field, Resource, Storage } from '@filterspec/core';
import type { Condition } from '@filterspec/core/backend';
import type { Dialect } from '../dialects/dialect.js';
import type { Expression } from '../dialects/expression.js';
import type { JsonPlace } from '../dialects/jobs/json.js';
import { identifier, type Sql } from '../sql.js';
import type { Locate } from './location.js';

/** What an adapter knows about its connection. */
export interface Target {
  readonly dialect: Dialect;
  /** The zone in which the driver writes a `Date` to a column that has none. */
  readonly zone: string;
  /** Finds the tables that the root's relations lead to. Default: where the resources put them. */
  readonly locate?: Locate | undefined;
  /** How some fields are found to be stored, in the rows under a statement's first alias. */
  readonly rootStorages?: ReadonlyMap<Field, Storage> | undefined;
  /** Whether relations are to be tested row by row, whatever the planner would choose. */
  readonly testsEachRow?: boolean | undefined;
  /** The views on which the engine would lose a condition. `runPlan` fills this in. */
  readonly riskyViews?: readonly string[] | undefined;
}

/** The state of building one statement. */
export class Statement {
  readonly dialect: Dialect;
  readonly zone: string;
  /** How many tests of relations the statement has so far. */
  relationTests = 0;
  /** Set while a guard is lowered on its columns as they are stored. See guard.ts. */
  isAsStored = false;
  readonly rootStorages: Target['rootStorages'];
  readonly riskyViews: Target['riskyViews'];
  readonly testsEachRow: Target['testsEachRow'];
  private aliases = 0;
  private root: Sql | undefined;

  constructor(
    target: Target,
    private readonly aliasPrefix = 'fs',
  ) {
    this.dialect = target.dialect;
    this.zone = target.zone;
    this.rootStorages = target.rootStorages;
    this.riskyViews = target.riskyViews;
    this.testsEachRow = target.testsEachRow;
  }

  /** Short and numbered, so that no alias is cut or collides however long a path is. */
  alias(): Sql {
    const alias = identifier(`${this.aliasPrefix}${this.aliases++}`);
    this.root ??= alias;
    return alias;
  }

  /** A field with what is known of its column in the table that has this alias. */
  storedAs(row: Sql, field: Field): Field {
    const storage = row === this.root ? this.rootStorages?.get(field) : undefined;
    return storage === undefined ? field : { ...field, storage };
  }
}

/** What subjects refer to at one place in a statement. */
export interface Scope {
  readonly statement: Statement;
  readonly resource: Resource;
  /** The alias of the current row's table. */
  readonly row: Sql;
  /**
   * The guard that the statement applies to the current row. What could fail on a hidden row must
   * wait for it.
   */
  readonly guard?: Condition | undefined;
  /** Finds the tables that the current row's relations lead to. */
  readonly locate?: Locate | undefined;
  /** Whether a relation has led to the current row. */
  readonly isRelated?: boolean;
  /** Whether another condition has picked few rows already. */
  readonly isNarrowed?: boolean;
  /**
   * Whether many outer rows can lead to this one, so that a subquery here would run again for each.
   */
  readonly isRevisited?: boolean;
  /** The current element: a value of a native array, or a place in JSON. */
  readonly element?: Sql | JsonPlace;
  /** The columns of the current group. */
  readonly columns?: readonly Expression[];
  /** Where the FROM clause is ours, collects the joins that read to-one relations. */
  readonly joins?: Joins;
}

/** The to-one relations that a statement has joined, so that each is joined once. */
export interface Joins {
  readonly clauses: Sql[];
  /** By the owner's alias, then by the relation's name. */
  readonly scopes: Map<Sql, Map<string, Scope>>;
}
