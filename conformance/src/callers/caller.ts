// What the suite needs from each ORM: ways to connect, and a generator of queries.
import type * as Core from '@filterspec/core';
import type * as ForKnex from '@filterspec/knex';
import type * as ForSequelize from '@filterspec/sequelize';
import type * as ForTypeOrm from '@filterspec/typeorm';
import type { Draw } from './draw.js';
import type { Note, Place, Store } from './notebook.js';
import type { Variant } from './resources.js';

/** The packages under test: this checkout's, or an earlier release's. */
export interface Packages {
  readonly core: typeof Core;
  readonly knex: typeof ForKnex;
  readonly sequelize: typeof ForSequelize;
  readonly typeorm: typeof ForTypeOrm;
}

/** One request on one caller's query. */
export interface Call {
  readonly packages: Packages;
  readonly variant: Variant;
  readonly input: string;
  readonly options: {
    readonly context: object;
    readonly snapshot?: boolean;
    readonly paging?: boolean;
  };
}

/**
 * What identifies a note in an ORM's result. A query that selects only `id` keeps to one tenant.
 */
export interface Found {
  readonly uid?: unknown;
  readonly id?: unknown;
}

/** A query that an application might pass in. Each method builds it afresh. */
export interface Caller {
  /** The query as text, for a report. */
  describe(): string;
  /** The rows that the ORM itself gives. */
  run(): Promise<readonly Found[]>;
  paginate(call: Call): Promise<Core.Page>;
  /**
   * The rows that the ORM gives once the request is attached. Absent if that is not offered for
   * such a query.
   */
  readonly attach?: ((call: Call) => Promise<readonly Found[]>) | undefined;
  /** Whether `attach` can take only conditions. */
  readonly isUnsortable?: boolean;
}

/** One connection of one ORM. */
export interface Site {
  /** The copy of the tables that its callers read. */
  readonly place: Place;
  /** Stores the notes' times as the application would. */
  writeTimes(notes: readonly Note[]): Promise<void>;
  draw(draw: Draw): Caller;
  close(): Promise<void>;
}

/** One way to connect. */
export interface Setup {
  readonly name: string;
  open(store: Store): Promise<Site>;
}

/** A statement that a setup runs on each new connection, by the name of the setup. */
export const SESSION_SETTINGS: Readonly<
  Record<Store['database']['engine'], Readonly<Record<string, string>>>
> = {
  sqlite: { case_sensitive_like: 'PRAGMA case_sensitive_like = ON' },
  postgres: {
    DateStyle: "SET DateStyle = 'SQL, DMY'",
    extra_float_digits: 'SET extra_float_digits = -2',
    TimeZone: "SET TIME ZONE 'Pacific/Chatham'",
  },
  mysql: {
    'SET NAMES latin1': 'SET NAMES latin1',
    ONLY_FULL_GROUP_BY: "SET sql_mode = 'ONLY_FULL_GROUP_BY,ANSI_QUOTES,PIPES_AS_CONCAT'",
  },
};
