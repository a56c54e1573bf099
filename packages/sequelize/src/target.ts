import { resolveStorageZone } from '@filterspec/core/backend';
import { mysql, postgres, render, type Sql, sqlite, type Target } from '@filterspec/sql';
import { type AnyModel, connectionOf, queryGeneratorOf } from './internals.js';

export function targetOf(model: AnyModel): Target {
  const sequelize = connectionOf(model);
  const name = sequelize.getDialect();
  const dialect = { sqlite, postgres, mysql, mariadb: mysql }[name];
  if (dialect === undefined) throw new TypeError(`filterspec does not support the Sequelize dialect "${name}".`);
  return { dialect, zone: resolveStorageZone(sequelize.options.timezone ?? 'UTC') };
}

/**
 * Values are written as encoded literals. Sequelize refuses `bind` and `replacements` together, so either
 * would break a caller who uses the other, and its own escaping leaves `$name` for `bind` to find.
 */
export function toText(model: AnyModel, { dialect }: Target, statement: Sql, source = ''): string {
  const generator = queryGeneratorOf(model);
  return render(statement, dialect, {
    identifier: (name) => generator.quoteIdentifier(name),
    source: () => `(${source})`,
  });
}
