// For adapters. Applications use @filterspec/knex, @filterspec/sequelize or @filterspec/typeorm.
export { checkSelects, takesCondition } from './caller/narrowable.js';
export { type CallerQuery, readCallerQuery } from './caller/outline.js';
export { placeholdersIn } from './caller/placeholders.js';
export { rootOf } from './caller/root.js';
export { rowsText } from './caller/rows-text.js';
export type { TextRange } from './caller/tokens.js';
export type { Dialect } from './dialects/dialect.js';
export { mysql } from './dialects/mysql.js';
export { postgres } from './dialects/postgres.js';
export { sqlite, sqliteWithFunctions } from './dialects/sqlite.js';
export {
  needsSqliteFunctions,
  registerSqliteFunctions,
  type SqliteConnection,
} from './dialects/sqlite-functions.js';
export {
  type MysqlSettings,
  mysqlDriverZone,
  type PostgresDriver,
  postgresDriverZone,
} from './driver-zone.js';
export { type ApplyOptions, type Fragments, fragmentsFor } from './fragments.js';
export { type Locate, type RelatedSchema, withRelatedSchema } from './lower/location.js';
export type { Target } from './lower/scope.js';
export {
  type Association,
  arrayOf,
  type Described,
  type ModelDescription,
} from './model/description.js';
export { followSource } from './model/follow-source.js';
export type { ModelResource } from './model/inferred-types.js';
export type { FieldOptions, ModelOptions, RelationOptions } from './model/options.js';
export { resourceFromDescription } from './model/resource.js';
export type { PaginateOptions, SourceOptions } from './options.js';
export { type Renderer, render } from './render.js';
export { type Explanation, explainPlan } from './run/explain.js';
export { planFor, runPlan } from './run/run-plan.js';
export type { Caller, Session } from './run/session.js';
export { inSnapshot, whileUnchanged } from './run/snapshot.js';
export {
  allOf,
  identifier,
  isAmong,
  raw,
  type Sql,
  sql,
  tableName,
  usesSource,
  value,
} from './sql.js';
