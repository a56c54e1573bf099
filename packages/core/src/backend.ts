// For those who write an adapter, a backend or a format reader. Applications need only the main
// entry.
//
// An adapter for a SQL library builds on `@filterspec/sql`, which binds the request and writes the
// statements. From here it needs only the first section: the Knex, Sequelize and TypeORM adapters
// import nothing but `Plan`, `TableDefinition`, `JoinColumns` and `resolveStorageZone`.
//
// biome-ignore-all assist/source/organizeImports: the exports are sorted by job

// ---- An adapter for a SQL library ----
// Describes a model's tables and joins as a resource, and passes a plan on to `@filterspec/sql`.

export type { Plan } from './bind/plan.js';
export type {
  JoinColumns,
  LinkDefinition,
  ResourceReference,
  TableDefinition,
} from './resource/definition.js';
export { resolveStorageZone } from './values/zone.js';

// ---- A backend that runs plans itself, as `@filterspec/sql` does ----

// Binding a request to a resource, and the parts of the plan that results.
export { planQuery } from './bind/bind-query.js';
export { planGuard } from './bind/plan-guard.js';
export { needsPostgres } from './bind/capabilities.js';
export type {
  Aggregate,
  Comparison,
  Condition,
  Engine,
  Facet,
  Grouping,
  GroupKey,
  Hop,
  Include,
  JsonKind,
  Leaf,
  Position,
  Projection,
  SortKey,
  Subject,
} from './bind/plan.js';
export type { Join, JoinPair } from './resource/relation.js';

// Building conditions and orders of its own, such as the one that seeks to a cursor.
export { jsonAt } from './bind/json-place.js';
export { among, and, compare, FALSE, isNull, not, or, some, TRUE } from './bind/logic.js';
export { keyOrder } from './bind/order.js';
export { orderingFields } from './resource/ordering-fields.js';

// Translating `like`, `matches` and the caseless operators.
export { isDeterministic, regexpMatcher } from './text/automaton.js';
export { caseVariants } from './text/case-variants.js';
export { ANY_ONE, ANY_RUN, type Pattern, patternOf } from './text/pattern.js';
export type { Ranges } from './text/ranges.js';
export type { Regexp } from './text/regexp.js';

// Turning the rows that it found into a response.
export { positionComparator, valueComparator } from './evaluate/order.js';
export { identityOf } from './evaluate/summaries.js';
export {
  buildResponse,
  type Findings,
  groupRow,
  rowMaker,
  tooManyIncluded,
} from './result/page.js';

// ---- A format reader, as in `@filterspec/compat` ----

// What `Format.read` takes and gives, and reading the parameters.
export { inputPairs, PARAMS, paramOf } from './request/params.js';
export type { FormatContext, Locate, LocatedQuery, Param } from './request/query.js';
export { readQuery } from './request/read-query.js';
export { Digits, isRecord } from './syntax/json-value.js';

// Refusing a request as the core does, with a place and suggestions.
export { filterError, quote, spanOf } from './errors.js';
export { LIMIT_MESSAGES } from './limits.js';
export { nearest } from './suggest.js';
export { checkSize } from './syntax/parse.js';
export { isPeggyError } from './syntax/syntax-error.js';

// ---- Values and times, for backends and format readers ----

// Types, and values in canonical form.
export { isItemType, membersOf } from './resource/value-type.js';
export { compareText } from './values/compare.js';
export { compareDecimals, fromUnits, toDecimal, toUnits } from './values/decimal.js';
export { FALSE_TEXTS, TRUE_TEXTS } from './values/field-types/boolean.js';
export { isDeclaredUuid } from './values/field-types/uuid.js';
export { INFINITY, isInfinite } from './values/infinity.js';
export { type Cell, tryCanonical } from './values/stored.js';
export { BOOLEAN, COUNT, FLOAT, JSON_VALUE, type Scalar, STRING } from './values/types.js';

// Dates, instants and zones.
export type { Clock } from './values/read-time.js';
export {
  dayStart,
  formatDate,
  formatInstant,
  momentOf,
  parseInstant,
  parseTime,
} from './values/time.js';
export { PLACEHOLDER_DAY, packTimeOfDay, unpackTimeOfDay } from './values/time-of-day.js';
export { DAY, fromWall, offsetAt, transitionsBetween } from './values/zone.js';

// ---- Describing a resource: the client's types, the HTTP package and the CLI ----

export { ERROR_CODES } from './errors.js';
export { exposedPaths } from './resource/exposed-paths.js';
export {
  OPERATORS_BY_TYPE,
  type OperatorOfCapability,
  type OperatorOfOrder,
  type OperatorOfType,
  operatorsFor,
} from './resource/operators.js';
export { checkResource, isResource } from './resource/resource.js';

// ---- Maps of lists ----

export { append, groupBy } from './group-by.js';
