// For adapters. Applications use @filterspec/knex, @filterspec/sequelize or @filterspec/typeorm.
export type { Dialect } from './dialects/dialect.js';
export { mysql } from './dialects/mysql.js';
export { postgres } from './dialects/postgres.js';
export { sqlite, sqliteWithFunctions } from './dialects/sqlite.js';
export { needsSqliteFunctions, registerSqliteFunctions, type SqliteConnection } from './dialects/sqlite-functions.js';
export { type ApplyOptions, type Fragments, fragmentsFor } from './fragments.js';
export type { Target } from './lower/scope.js';
export { type Association, arrayOf, type Described, type ModelDescription } from './model/description.js';
export type { ModelResource } from './model/inferred-types.js';
export type { FieldOptions, ModelOptions, RelationOptions } from './model/options.js';
export { resourceFromDescription } from './model/resource.js';
export { type Renderer, render } from './render.js';
export { type Explanation, explainPlan } from './run/explain.js';
export { planFor, runPlan } from './run/run-plan.js';
export type { Session } from './run/session.js';
export { allOf, identifier, isAmong, type Sql, sql, tableName, usesSource, value } from './sql.js';
