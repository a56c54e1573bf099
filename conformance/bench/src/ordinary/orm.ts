import { filter, type Page } from '@filterspec/core';

/** A row as an ORM gives it for raw SQL. */
export type Row = Record<string, unknown>;

/** Runs hand-written SQL, in which `?` is a placeholder. */
export type Query = (sql: string, values?: readonly unknown[]) => Promise<Row[]>;

/** The lists that the help desk serves. A team sees only its own tickets. */
export type Endpoint = 'people' | 'tickets' | 'teamTickets';

/** One ORM, connected to the help desk. */
export interface Orm {
  readonly name: string;
  paginate(endpoint: Endpoint, input: string, team?: number): Promise<Page>;
  readonly query: Query;
  close(): Promise<void>;
}

/** The fields of a ticket that users see. */
export const TICKET_FIELDS = [
  'id',
  'requester_id',
  'code',
  'subject',
  'state',
  'cost',
  'opened_at',
  'closed_at',
] as const;

/** What every ORM's resource of tickets offers. */
export const REPORTS = { facets: true, group: true, aggregate: true } as const;

/** The guard of `teamTickets`. */
export const OWN_TEAM = {
  guard: ({ team }: { team: number }) => filter`team_id eq ${team}`,
};
