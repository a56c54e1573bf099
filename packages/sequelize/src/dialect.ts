import { type Dialect, mysql, postgres, sqlite } from '@filterspec/sql';
import { type AnyModel, connectionOf } from './internals.js';

const DIALECTS: Readonly<Record<string, Dialect>> = { sqlite, postgres, mysql, mariadb: mysql };

/** The dialect of a model's connection. Throws a `TypeError` for an engine that has none. */
export function dialectOf(model: AnyModel): Dialect {
  const name = connectionOf(model).getDialect();
  const dialect = DIALECTS[name];
  if (dialect === undefined) {
    throw new TypeError(`filterspec does not support the Sequelize dialect "${name}".`);
  }
  return dialect;
}
