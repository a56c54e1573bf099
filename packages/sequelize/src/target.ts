import { resolveStorageZone } from '@filterspec/core/backend';
import { mysql, postgres, sqlite, type Target } from '@filterspec/sql';
import { type AnyModel, connectionOf } from './internals.js';

export function targetOf(model: AnyModel): Target {
  const sequelize = connectionOf(model);
  const name = sequelize.getDialect();
  const dialect = { sqlite, postgres, mysql, mariadb: mysql }[name];
  if (dialect === undefined) throw new TypeError(`filterspec does not support the Sequelize dialect "${name}".`);
  return { dialect, zone: resolveStorageZone(sequelize.options.timezone ?? 'UTC') };
}
