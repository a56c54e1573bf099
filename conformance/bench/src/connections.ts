import { type DataType, Sequelize } from 'sequelize';
import { DataSource, type DataSourceOptions, type EntitySchema } from 'typeorm';
import type { Database } from '../../dist/esm/databases/index.js';

/** Its models have no timestamps, and their columns are in snake case. */
export function connectSequelize({ engine, url }: Database): Sequelize {
  const settings = { logging: false, define: { timestamps: false, underscored: true } } as const;
  if (engine === 'sqlite') {
    return new Sequelize({ ...settings, dialect: 'sqlite', storage: url });
  }
  return new Sequelize(url, settings);
}

/** An attribute of a Sequelize model that cannot be null. */
export function required(type: DataType): { type: DataType; allowNull: false } {
  return { type, allowNull: false };
}

/** An initialised data source. */
export function connectTypeOrm(
  { engine, url }: Database,
  entities: readonly EntitySchema[],
): Promise<DataSource> {
  const connection =
    engine === 'sqlite' ? { type: 'better-sqlite3', database: url } : { type: engine, url };
  return new DataSource({ ...connection, entities } as DataSourceOptions).initialize();
}

/** Replaces each `?` by what `placeholder` gives for its index, since TypeORM has no `?`. */
export function numberPlaceholders(sql: string, placeholder: (index: number) => string): string {
  let index = -1;
  return sql.replaceAll('?', () => {
    index++;
    return placeholder(index);
  });
}
