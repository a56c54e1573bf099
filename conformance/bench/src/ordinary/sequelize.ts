import { extendResource, type Resource } from '@filterspec/core';
import { paginate, resourceFromModel } from '@filterspec/sequelize';
import { DataTypes, QueryTypes } from 'sequelize';
import type { Database } from '../../../dist/esm/databases/index.js';
import { connectSequelize, required } from '../connections.js';
import { type Orm, OWN_TEAM, REPORTS, type Row, TICKET_FIELDS } from './orm.js';

/** The help desk through Sequelize. */
export function openSequelize(database: Database): Orm {
  const sequelize = connectSequelize(database);
  const Person = sequelize.define('people', {
    name: required(DataTypes.STRING),
    email: required(DataTypes.STRING),
  });
  const Ticket = sequelize.define('tickets', {
    team_id: required(DataTypes.INTEGER),
    requester_id: required(DataTypes.INTEGER),
    code: required(DataTypes.STRING),
    subject: required(DataTypes.STRING),
    state: required(DataTypes.STRING),
    cost: required(DataTypes.DECIMAL(8, 2)),
    opened_at: required(DataTypes.DATE),
    closed_at: DataTypes.DATE,
  });
  const Reply = sequelize.define('replies', {
    ticket_id: required(DataTypes.INTEGER),
    agent_id: required(DataTypes.INTEGER),
  });
  Ticket.belongsTo(Person, { as: 'requester', foreignKey: 'requester_id' });
  Ticket.hasMany(Reply, { as: 'replies', foreignKey: 'ticket_id' });

  const people: Resource = resourceFromModel(Person, {
    fields: { id: true, name: { collation: 'database' }, email: true },
    search: ['name', 'email'],
  });
  const tickets: Resource = resourceFromModel(Ticket, {
    fields: TICKET_FIELDS,
    relations: { requester: people, replies: { fields: ['id', 'ticket_id', 'agent_id'] } },
    ...REPORTS,
  });
  const endpoints = { people, tickets, teamTickets: extendResource(tickets, OWN_TEAM) };
  return {
    name: 'Sequelize',
    paginate(endpoint, input, team) {
      const model = endpoint === 'people' ? Person : Ticket;
      return paginate(model, endpoints[endpoint], input, { context: { team } });
    },
    query: (sql, values = []) =>
      sequelize.query<Row>(sql, { type: QueryTypes.SELECT, replacements: [...values] }),
    close: () => sequelize.close(),
  };
}
