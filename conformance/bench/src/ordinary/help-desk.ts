// A help desk, with the tables and indexes of an ordinary migration. Nothing in it is there for
// filterspec's sake. More tickets mean more people, agents and days, so that a lookup finds as many
// rows at every size.
import knexFactory, { type Knex } from 'knex';
import { type Database, type EngineName, knexConfig } from '../../../dist/esm/databases/index.js';
import { ENGINE_SQL, type EngineSql } from '../engine-sql.js';
import type { Run } from '../run.js';

/** How many there are of each. */
export interface Sizes {
  readonly tickets: number;
  readonly people: number;
  readonly replies: number;
  readonly agents: number;
  readonly teams: number;
  /** Whole days on which tickets were opened. */
  readonly days: number;
}

const MINUTES_BETWEEN_TICKETS = 4;
const MINUTES_IN_A_DAY = 1440;

/** The sizes that go with this many tickets. */
export function sizesFor(tickets: number): Sizes {
  return {
    tickets,
    people: tickets / 5,
    replies: tickets * 2,
    agents: tickets / 100,
    teams: 12,
    days: Math.floor((tickets * MINUTES_BETWEEN_TICKETS) / MINUTES_IN_A_DAY),
  };
}

/** A name is one part from each list. The lists' lengths are primes, so few people share a name. */
const NAME_PARTS: readonly (readonly string[])[] = [
  'Ada Bo Carl Dina Emil Fay Gus Hana Ivo Jo Kim Lea Max Nora Omar Pia Rui Sam Tove'
    .split(' ')
    .map((first) => `${first} `),
  'Al Ber Cor Dal Ek Fal Gar Hol Is Jan Kol Lin Mar Nor Os Ros Sten'.split(' '),
  'a be da e fi go i la me no o ri ve'.split(' '),
  'by dal er gren holm land man ner rud son vik'.split(' '),
];

/** The name that the SQL below gives to a person. */
export function nameOf(person: number): string {
  return NAME_PARTS.map((parts) => parts[person % parts.length]).join('');
}

/** The address that the SQL below gives to a person. */
export function emailOf(person: number): string {
  return `person${person}@example.org`;
}

/** The code that the SQL below gives to a ticket. */
export function codeOf(ticket: number): string {
  return `HD-${1_000_000 + ticket}`;
}

async function createTables(knex: Knex): Promise<void> {
  await knex.schema.createTable('people', (table) => {
    table.increments();
    table.string('name').notNullable();
    table.string('email').notNullable();
  });
  await knex.schema.createTable('tickets', (table) => {
    table.increments();
    table.integer('team_id').unsigned().notNullable();
    table.integer('requester_id').unsigned().notNullable();
    table.string('code').notNullable();
    table.string('subject').notNullable();
    table.string('state').notNullable();
    table.decimal('cost', 8, 2).notNullable();
    table.datetime('opened_at').notNullable();
    table.datetime('closed_at');
  });
  await knex.schema.createTable('replies', (table) => {
    table.increments();
    table.integer('ticket_id').unsigned().notNullable();
    table.integer('agent_id').unsigned().notNullable();
  });
}

/** They come after the rows, since that is quicker. */
async function createIndexes(knex: Knex): Promise<void> {
  await knex.schema.alterTable('people', (table) => {
    table.index('name');
    table.unique('email');
  });
  await knex.schema.alterTable('tickets', (table) => {
    table.unique('code');
    table.index(['team_id', 'opened_at']);
    for (const column of ['requester_id', 'state', 'cost', 'opened_at', 'closed_at']) {
      table.index(column);
    }
  });
  await knex.schema.alterTable('replies', (table) => {
    table.index('ticket_id');
    table.index('agent_id');
  });
}

/** SQL that takes the texts in turn, as `n` counts. */
function inTurn(texts: readonly string[]): string {
  const cases = texts.map((text, index) => `WHEN ${index} THEN '${text}'`);
  return `CASE n % ${texts.length} ${cases.join(' ')} END`;
}

/** The factors and divisors are arbitrary primes, which keep the columns from correlating. */
function insertRows({ numbers, concat, minutesAfterStart }: EngineSql, sizes: Sizes): string[] {
  const opened = `n * ${MINUTES_BETWEEN_TICKETS}`;
  const person = {
    id: 'n',
    name: concat(...NAME_PARTS.map(inTurn)),
    email: concat("'person'", 'n', "'@example.org'"),
  };
  const ticket = {
    id: 'n',
    team_id: `n % ${sizes.teams} + 1`,
    requester_id: `n * 6007 % ${sizes.people} + 1`,
    code: concat("'HD-'", '1000000 + n'),
    subject: concat(inTurn(['Cannot print', 'Wrong total on', 'Where is']), "' invoice '", 'n'),
    state: inTurn(['open', 'waiting', 'solved', 'solved', 'solved', 'solved', 'rejected']),
    cost: 'n * 4409 % 89989 / 100.0',
    opened_at: minutesAfterStart(opened),
    // Open and waiting tickets have not been closed.
    closed_at: `CASE WHEN n % 7 > 1 THEN ${minutesAfterStart(`${opened} + n * 53 % 4999`)} END`,
  };
  const reply = {
    id: 'n',
    ticket_id: `n * 7 % ${sizes.tickets} + 1`,
    agent_id: `n * 2741 % 999983 % ${sizes.agents} + 1`,
  };
  const insert = (table: string, row: Record<string, string>, count: number): string =>
    `INSERT INTO ${table} (${Object.keys(row).join(', ')})
      SELECT ${Object.values(row).join(', ')} FROM ${numbers(count)}`;
  return [
    insert('people', person, sizes.people),
    insert('tickets', ticket, sizes.tickets),
    insert('replies', reply, sizes.replies),
  ];
}

async function fill(database: Database, sizes: Sizes): Promise<void> {
  const sql = ENGINE_SQL[database.engine];
  const knex = knexFactory(knexConfig(database));
  try {
    await createTables(knex);
    for (const statement of insertRows(sql, sizes)) {
      await knex.raw(statement);
    }
    await createIndexes(knex);
    await knex.raw(sql.analyze(['people', 'tickets', 'replies']));
  } finally {
    await knex.destroy();
  }
}

/** The run's help desk of this size. */
export function helpDesk(run: Run, engine: EngineName, sizes: Sizes): Promise<Database> {
  return run.databases.get(engine, `${sizes.tickets} tickets`, (empty) => fill(empty, sizes));
}
