// Everyday requests, each with the best SQL that we could write for the same answer. That SQL knows
// what a resource does not: which columns have no nulls, that all text is ASCII, and that SQLite
// holds every time in one form.
import type { EngineName } from '../../../dist/esm/databases/index.js';
import { dayOf } from '../engine-sql.js';
import { pick } from '../measure.js';
import { codeOf, emailOf, nameOf, type Sizes } from './help-desk.js';
import { type Endpoint, type Query, type Row, TICKET_FIELDS } from './orm.js';

/** The parts of a response that hand-written code gives too. */
export interface Answer {
  readonly data: readonly Row[];
  readonly total?: number;
  readonly facets?: Readonly<Record<string, readonly Row[]>>;
}

/** Answers a request without filterspec. */
export type ByHand = (query: Query) => Promise<Answer>;

/** One request, with its values. */
export interface Call {
  /** By default `tickets`. */
  readonly endpoint?: Endpoint;
  readonly team?: number;
  readonly input: string;
  readonly byHand: ByHand;
}

/** A kind of request. */
export interface Everyday {
  readonly name: string;
  /** Whether an index finds its rows on every engine, so that the table's size should not matter. */
  readonly isIndexed: boolean;
  /** Where a request has values, each round has others. */
  call(round: number, sizes: Sizes, engine: EngineName): Call;
  /** If given, what is timed is the page after that of `call`. This finds it by hand. */
  after?(last: Row): ByHand;
}

const PAGE = 50;
const TICKETS = `SELECT ${TICKET_FIELDS.map((field) => `t.${field}`).join(', ')} FROM tickets t`;
const PEOPLE = 'SELECT id, name, email FROM people';
const NEWEST_FIRST = 'ORDER BY opened_at DESC, id DESC';

const MONTH_OPENED: Readonly<Record<EngineName, string>> = {
  sqlite: 'substr(opened_at, 1, 7)',
  postgres: "date_trunc('month', opened_at AT TIME ZONE 'UTC')",
  mysql: 'EXTRACT(YEAR_MONTH FROM opened_at)',
};
const MONTH_AS_TEXT: Readonly<Record<EngineName, string>> = {
  sqlite: 'opened',
  postgres: "to_char(opened, 'YYYY-MM')",
  mysql: "INSERT(opened, 5, 0, '-')",
};

function rows(sql: string, ...values: unknown[]): ByHand {
  return async (query) => ({ data: await query(sql, values) });
}

function page(sql: string, ...values: unknown[]): ByHand {
  return rows(`${sql} LIMIT ${PAGE}`, ...values);
}

/** A test that ignores case, for a pattern in lower case. `ILIKE` is far slower under ICU. */
function like(column: string, engine: EngineName): string {
  return engine === 'postgres' ? `lower(${column} COLLATE "C") LIKE ?` : `${column} LIKE ?`;
}

/** MariaDB sorts the whole of a join, unless it is told the last name that can be in the page. */
function byRequesterName(engine: EngineName): ByHand {
  const joined = `${TICKETS} JOIN people p ON p.id = t.requester_id`;
  const order = 'ORDER BY p.name, t.id';
  if (engine !== 'mysql') {
    return page(`${joined} ${order}`);
  }
  return async (query) => {
    const [last] = await query(
      `SELECT p.name FROM people p STRAIGHT_JOIN tickets t ON t.requester_id = p.id
        ORDER BY p.name LIMIT 1 OFFSET ${PAGE - 1}`,
    );
    return page(`${joined} WHERE p.name <= ? ${order}`, last?.name)(query);
  };
}

function withRequestersAndReplies(from: number): ByHand {
  return async (query) => {
    const { data: tickets } = await page(`${TICKETS} WHERE id > ? ORDER BY id`, from)(query);
    const list = tickets.map(() => '?').join(', ');
    const people = await query(
      `${PEOPLE} WHERE id IN (${list})`,
      tickets.map((ticket) => ticket.requester_id),
    );
    const replies = await query(
      `SELECT id, ticket_id, agent_id FROM replies WHERE ticket_id IN (${list}) ORDER BY id`,
      tickets.map((ticket) => ticket.id),
    );
    for (const ticket of tickets) {
      ticket.requester = people.find((person) => person.id === ticket.requester_id);
      ticket.replies = replies.filter((reply) => reply.ticket_id === ticket.id);
    }
    return { data: tickets };
  };
}

function newestFirst(): Call {
  return { input: 'sort=-opened_at', byHand: page(`${TICKETS} ${NEWEST_FIRST}`) };
}

function cheapestFirst(): Call {
  return { input: 'sort=cost', byHand: page(`${TICKETS} ORDER BY cost, id`) };
}

const SORTS: readonly Everyday[] = [
  { name: 'Newest first', isIndexed: true, call: newestFirst },
  {
    name: 'Newest first, second page',
    isIndexed: true,
    call: newestFirst,
    after: ({ opened_at, id }) =>
      page(
        `${TICKETS} WHERE opened_at <= ? AND (opened_at < ? OR id < ?) ${NEWEST_FIRST}`,
        opened_at,
        opened_at,
        id,
      ),
  },
  {
    name: 'Newest first, for a tenant',
    isIndexed: true,
    call(round, sizes) {
      const team = pick(round, sizes.teams) + 1;
      return {
        endpoint: 'teamTickets',
        team,
        input: 'sort=-opened_at',
        byHand: page(`${TICKETS} WHERE team_id = ? ${NEWEST_FIRST}`, team),
      };
    },
  },
  {
    name: 'Oldest first',
    isIndexed: true,
    call: () => ({ input: 'sort=opened_at', byHand: page(`${TICKETS} ORDER BY opened_at, id`) }),
  },
  {
    name: 'By a time with nulls, descending',
    isIndexed: true,
    // The nulls would be fetched only if the page had room for them.
    call: () => ({
      input: 'sort=-closed_at',
      byHand: page(`${TICKETS} WHERE closed_at IS NOT NULL ORDER BY closed_at DESC, id DESC`),
    }),
  },
  {
    name: 'By a decimal, descending',
    isIndexed: true,
    call: () => ({ input: 'sort=-cost', byHand: page(`${TICKETS} ORDER BY cost DESC, id DESC`) }),
  },
  {
    name: 'By a decimal, second page',
    isIndexed: true,
    call: cheapestFirst,
    after: ({ cost, id }) =>
      page(`${TICKETS} WHERE cost >= ? AND (cost > ? OR id > ?) ORDER BY cost, id`, cost, cost, id),
  },
  {
    name: 'By name',
    isIndexed: true,
    call: () => ({
      endpoint: 'people',
      input: 'sort=name',
      byHand: page(`${PEOPLE} ORDER BY name, id`),
    }),
  },
  {
    name: 'By a related name',
    isIndexed: true,
    call: (_round, _sizes, engine) => ({
      input: 'sort=requester.name',
      byHand: byRequesterName(engine),
    }),
  },
  {
    name: 'An offset of half the table',
    isIndexed: false,
    call(round, sizes) {
      const offset = sizes.tickets / 2 + pick(round, 100);
      return {
        input: `offset=${offset}`,
        byHand: rows(`${TICKETS} ORDER BY id LIMIT ${PAGE} OFFSET ${offset}`),
      };
    },
  },
];

const FILTERS: readonly Everyday[] = [
  {
    name: 'One row by email',
    isIndexed: true,
    call(round, sizes) {
      const email = emailOf(pick(round, sizes.people) + 1);
      return {
        endpoint: 'people',
        input: `filter=email eq '${email}'`,
        byHand: rows(`${PEOPLE} WHERE email = ?`, email),
      };
    },
  },
  {
    name: 'By a foreign key, newest first',
    isIndexed: true,
    call(round, sizes) {
      const person = pick(round, sizes.people) + 1;
      return {
        input: `filter=requester_id eq ${person}&sort=-opened_at`,
        byHand: page(`${TICKETS} WHERE requester_id = ? ${NEWEST_FIRST}`, person),
      };
    },
  },
  {
    name: 'One day, with a total',
    isIndexed: true,
    call(round, sizes) {
      const day = pick(round, sizes.days);
      const where = 'WHERE opened_at >= ? AND opened_at < ?';
      const values = [dayOf(day), dayOf(day + 1)];
      return {
        input: `filter=opened_at eq ${dayOf(day)}&sort=opened_at&count=true`,
        async byHand(query) {
          const sql = `${TICKETS} ${where} ORDER BY opened_at, id`;
          const { data } = await page(sql, ...values)(query);
          const [counted] = await query(`SELECT COUNT(*) AS total FROM tickets ${where}`, values);
          return { data, total: Number(counted?.total) };
        },
      };
    },
  },
  {
    name: 'A common value, newest first',
    isIndexed: true,
    call(round, _sizes, engine) {
      const state = round % 2 === 0 ? 'open' : 'waiting';
      // SQLite sorts all the rows of a state, unless a `+` keeps it from that column's index.
      const column = engine === 'sqlite' ? '+state' : 'state';
      return {
        input: `filter=state eq ${state}&sort=-opened_at`,
        byHand: page(`${TICKETS} WHERE ${column} = ? ${NEWEST_FIRST}`, state),
      };
    },
  },
  {
    name: 'A to-many relation',
    isIndexed: true,
    call(round, sizes) {
      const agent = pick(round, sizes.agents) + 1;
      return {
        input: `filter=replies any (agent_id eq ${agent})`,
        byHand: page(
          `${TICKETS} WHERE id IN (SELECT ticket_id FROM replies WHERE agent_id = ?) ORDER BY id`,
          agent,
        ),
      };
    },
  },
  {
    name: '`or` across a relation',
    isIndexed: true,
    call(round, sizes) {
      const code = codeOf(pick(round, sizes.tickets) + 1);
      const email = emailOf(pick(round + 1, sizes.people) + 1);
      return {
        input: `filter=code eq '${code}' or requester.email eq '${email}'`,
        byHand: page(
          `${TICKETS} WHERE code = ? OR requester_id = (SELECT id FROM people WHERE email = ?)
            ORDER BY id`,
          code,
          email,
        ),
      };
    },
  },
  {
    name: 'A caseless prefix',
    isIndexed: false,
    call(round, sizes, engine) {
      const name = nameOf(pick(round, sizes.people) + 1);
      const prefix = name.slice(0, -2).toLowerCase();
      return {
        endpoint: 'people',
        input: `filter=name istartswith '${prefix}'`,
        byHand: page(`${PEOPLE} WHERE ${like('name', engine)} ORDER BY id`, `${prefix}%`),
      };
    },
  },
  {
    name: 'A search box',
    isIndexed: false,
    call(round, sizes, engine) {
      const word = `son${pick(round, sizes.people) + 1}@`;
      const where = `WHERE ${like('name', engine)} OR ${like('email', engine)}`;
      return {
        endpoint: 'people',
        input: `q=${word}`,
        byHand: page(`${PEOPLE} ${where} ORDER BY id`, `%${word}%`, `%${word}%`),
      };
    },
  },
];

const SHAPES: readonly Everyday[] = [
  {
    name: 'Two includes',
    isIndexed: true,
    call(round, sizes) {
      const from = pick(round, sizes.tickets - PAGE);
      return {
        input: `filter=id gt ${from}&include=requester,replies`,
        byHand: withRequestersAndReplies(from),
      };
    },
  },
  {
    name: 'Facets of a string',
    isIndexed: false,
    call: () => ({
      input: 'facets=state&limit=0',
      async byHand(query) {
        const state = await query(
          'SELECT state AS value, COUNT(*) AS count FROM tickets GROUP BY state ORDER BY 2 DESC, 1',
        );
        return { data: [], facets: { state } };
      },
    }),
  },
  {
    name: 'Groups by a string',
    isIndexed: false,
    call: () => ({
      input: 'group=state&aggregate=count()',
      byHand: page(
        'SELECT state, COUNT(*) AS "count()" FROM tickets GROUP BY state ORDER BY state',
      ),
    }),
  },
  {
    name: 'Sums by month',
    isIndexed: false,
    call: (_round, _sizes, engine) => ({
      input: 'group=month(opened_at)&aggregate=sum(cost)',
      byHand: page(
        `SELECT ${MONTH_AS_TEXT[engine]} AS "month(opened_at)", round(spent, 2) AS "sum(cost)"
          FROM (SELECT ${MONTH_OPENED[engine]} AS opened, SUM(cost) AS spent FROM tickets GROUP BY 1) months
          ORDER BY opened`,
      ),
    }),
  },
];

/** In the order of the table of results. */
export const EVERYDAY: readonly Everyday[] = [...SORTS, ...FILTERS, ...SHAPES];
