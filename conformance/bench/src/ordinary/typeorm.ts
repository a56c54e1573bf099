import { extendResource, type Resource } from '@filterspec/core';
import { paginate, resourceFromEntity } from '@filterspec/typeorm';
import { EntitySchema, type ObjectLiteral } from 'typeorm';
import type { Database, EngineName } from '../../../dist/esm/databases/index.js';
import { connectTypeOrm, numberPlaceholders } from '../connections.js';
import { type Orm, OWN_TEAM, REPORTS, TICKET_FIELDS } from './orm.js';

function defineEntities(engine: EngineName): EntitySchema<ObjectLiteral>[] {
  const id = { type: Number, primary: true, generated: true } as const;
  const time = engine === 'postgres' ? 'timestamptz' : 'datetime';
  return [
    new EntitySchema<ObjectLiteral>({
      name: 'people',
      columns: { id, name: { type: String }, email: { type: String } },
    }),
    new EntitySchema<ObjectLiteral>({
      name: 'tickets',
      columns: {
        id,
        team_id: { type: Number },
        requester_id: { type: Number },
        code: { type: String },
        subject: { type: String },
        state: { type: String },
        cost: { type: 'decimal', precision: 8, scale: 2 },
        opened_at: { type: time },
        closed_at: { type: time, nullable: true },
      },
      relations: {
        requester: { type: 'many-to-one', target: 'people', joinColumn: { name: 'requester_id' } },
        replies: { type: 'one-to-many', target: 'replies', inverseSide: 'ticket' },
      },
    }),
    new EntitySchema<ObjectLiteral>({
      name: 'replies',
      columns: { id, ticket_id: { type: Number }, agent_id: { type: Number } },
      relations: {
        ticket: { type: 'many-to-one', target: 'tickets', joinColumn: { name: 'ticket_id' } },
      },
    }),
  ];
}

/** The help desk through TypeORM. */
export async function openTypeOrm(database: Database): Promise<Orm> {
  const dataSource = await connectTypeOrm(database, defineEntities(database.engine));
  const personRepository = dataSource.getRepository<ObjectLiteral>('people');
  const ticketRepository = dataSource.getRepository<ObjectLiteral>('tickets');
  const people: Resource = resourceFromEntity(personRepository, {
    fields: { id: true, name: { collation: 'database' }, email: true },
    search: ['name', 'email'],
  });
  const tickets: Resource = resourceFromEntity(ticketRepository, {
    fields: TICKET_FIELDS,
    relations: { requester: people, replies: { fields: ['id', 'ticket_id', 'agent_id'] } },
    ...REPORTS,
  });
  const endpoints = { people, tickets, teamTickets: extendResource(tickets, OWN_TEAM) };
  return {
    name: 'TypeORM',
    paginate(endpoint, input, team) {
      const repository = endpoint === 'people' ? personRepository : ticketRepository;
      return paginate(repository, endpoints[endpoint], input, { context: { team } });
    },
    query(sql, values = []) {
      const text =
        database.engine === 'postgres' ? numberPlaceholders(sql, (index) => `$${index + 1}`) : sql;
      return dataSource.query(text, [...values]);
    },
    close: () => dataSource.destroy(),
  };
}
