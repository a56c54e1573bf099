// For adapters. Applications use @filterspec/knex, @filterspec/sequelize or @filterspec/typeorm.
export type { Dialect } from './dialects/dialect.js';
export { mysql } from './dialects/mysql.js';
export { postgres } from './dialects/postgres.js';
export { sqlite, sqliteWithFunctions } from './dialects/sqlite.js';
export { needsSqliteFunctions, registerSqliteFunctions, type SqliteConnection } from './dialects/sqlite-functions.js';
export { type ApplyOptions, type Fragments, fragmentsFor } from './fragments.js';
export type { OrderTerm } from './lower/order.js';
export { tableName } from './lower/relation.js';
export type { Target } from './lower/scope.js';
export {
  type Association,
  type FieldOptions,
  type ModelDescription,
  type ModelOptions,
  type RelationOptions,
  resourceFromDescription,
} from './model-resource.js';
export type { ModelResource } from './model-types.js';
export { type Renderer, render } from './render.js';
export { type Explanation, explainPlan } from './run/explain.js';
export { planFor, runPlan } from './run/run-plan.js';
export type { Session } from './run/session.js';
export { allOf, identifier, isAmong, type Sql, sql, usesSource, value } from './sql.js';
