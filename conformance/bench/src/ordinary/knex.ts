import { defineResource, extendResource, type Resource } from '@filterspec/core';
import { paginate } from '@filterspec/knex';
import knexFactory from 'knex';
import { type Database, knexConfig } from '../../../dist/esm/databases/index.js';
import { type Endpoint, type Orm, OWN_TEAM, REPORTS } from './orm.js';

function defineEndpoints(): Record<Endpoint, Resource> {
  const people = defineResource({
    table: 'people',
    fields: { id: 'integer', name: { type: 'string', collation: 'database' }, email: 'string' },
    search: ['name', 'email'],
  });
  const replies = defineResource({
    table: 'replies',
    fields: { id: 'integer', ticket_id: 'integer', agent_id: 'integer' },
  });
  const tickets = defineResource({
    table: 'tickets',
    fields: {
      id: 'integer',
      team_id: { type: 'integer', hidden: true },
      requester_id: 'integer',
      code: 'string',
      subject: 'string',
      state: 'string',
      cost: { type: 'decimal', scale: 2 },
      opened_at: 'datetime',
      closed_at: 'datetime',
    },
    relations: {
      requester: { one: people, on: { requester_id: 'id' } },
      replies: { many: replies, on: { id: 'ticket_id' } },
    },
    ...REPORTS,
  });
  return { people, tickets, teamTickets: extendResource(tickets, OWN_TEAM) };
}

/** The help desk through Knex. */
export function openKnex(database: Database): Orm {
  const knex = knexFactory(knexConfig(database));
  const endpoints = defineEndpoints();
  return {
    name: 'Knex',
    paginate(endpoint, input, team) {
      const resource = endpoints[endpoint];
      return paginate(knex(resource.table), resource, input, { context: { team } });
    },
    async query(sql, values = []) {
      const result = await knex.raw(sql, values as string[]);
      switch (database.engine) {
        case 'sqlite':
          return result;
        case 'postgres':
          return result.rows;
        case 'mysql':
          return result[0];
      }
    },
    close: () => knex.destroy(),
  };
}
