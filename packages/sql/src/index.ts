// For adapters: see docs/adapters.md. Applications use @filterspec/knex, @filterspec/sequelize or
// @filterspec/typeorm.

// Running a request: what every adapter needs.

export type { Target } from './lower/scope.js';
export type { PaginateOptions, SourceOptions } from './options.js';
export { type Renderer, render } from './render.js';
export { type Explanation, explainPlan } from './run/explain.js';
export { type WithTransaction, withoutLongCompiles } from './run/long-statements.js';
export { planFor, runPlan } from './run/run-plan.js';
export type { Caller, Session } from './run/session.js';
export { inSnapshot, inTransaction, whileUnchanged } from './run/snapshot.js';

// Checking a resource against its database.

export type { CheckOptions } from './check/options.js';
export type { CheckReport, Finding, FindingKind } from './check/report.js';
export { runCheck } from './check/run-check.js';

// Engines and their drivers.

export type { Dialect } from './dialects/dialect.js';
export { mysql } from './dialects/mysql/index.js';
export { postgres } from './dialects/postgres/index.js';
export {
  needsSqliteFunctions,
  registerSqliteFunctions,
  type SqliteConnection,
} from './dialects/sqlite/functions.js';
export { sqlite, sqliteWithFunctions } from './dialects/sqlite/index.js';
export {
  type MysqlSettings,
  mysqlDriverZone,
  type PostgresDriver,
  postgresDriverZone,
} from './driver-zone.js';

// Reading the caller's query.

export { amongOwnRows, type ChosenTable, checkDistinctOn } from './caller/chosen.js';
export { explainDuplicateColumn } from './caller/duplicate-column.js';
export { cureForLostConditions, fencedUnion } from './caller/fenced-union.js';
export { statementHintsOf } from './caller/hints.js';
export { checkSelects, filtersBy, needsRootFirst, takesCondition } from './caller/narrowable.js';
export { type CallerQuery, readCallerQuery } from './caller/outline.js';
export { placeholdersIn } from './caller/placeholders.js';
export { rootOf } from './caller/root.js';
export { rowsText } from './caller/rows-text.js';
export type { TextRange } from './caller/tokens.js';
export { type Locate, type RelatedSchema, withRelatedSchema } from './lower/location.js';

// Attaching a request to a query that the caller runs, as `applyFilter` does.

export { type ApplyOptions, type Fragments, fragmentsFor } from './fragments.js';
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
export { conditionOfWrite, type WrittenTable } from './writes.js';

// Which columns can serve which fields.

export { collationOptions } from './columns/collation.js';
export { type ColumnKind, type ColumnType, columnKindOf } from './columns/column-kind.js';
export { type DeclaredType, describeMisfit, type Fit, fitOf } from './columns/fit.js';
export { labelOptions } from './columns/labels.js';

// Making a resource from an ORM's model.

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
