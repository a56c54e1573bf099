// For those who write a backend, an adapter or a format reader. Applications need only the main entry.
export { planQuery } from './bind/bind-query.js';
export { needsPostgres } from './bind/capabilities.js';
export { jsonAt } from './bind/json-place.js';
export { among, and, compare, FALSE, isNull, not, or, some, TRUE } from './bind/logic.js';
export { keyOrder } from './bind/order.js';
export type * from './bind/plan.js';
export { ERROR_CODES, filterError, quote, spanOf } from './errors.js';
export { valueComparator } from './evaluate/order.js';
export { identityOf } from './evaluate/summaries.js';
export { append, groupBy } from './group-by.js';
export { LIMIT_MESSAGES } from './limits.js';
export { inputPairs, PARAMS, paramOf } from './request/params.js';
export type { FormatContext, Locate, LocatedQuery, Param } from './request/query.js';
export { readQuery } from './request/read-query.js';
export type {
  JoinColumns,
  LinkDefinition,
  ResourceReference,
  TableDefinition,
} from './resource/definition.js';
export { exposedPaths } from './resource/exposed-paths.js';
export {
  OPERATORS_BY_TYPE,
  type OperatorOfCapability,
  type OperatorOfType,
} from './resource/operators.js';
export type { JoinPair } from './resource/relation.js';
export { checkResource, isResource } from './resource/resource.js';
export { isItemType, membersOf } from './resource/value-type.js';
export {
  buildResponse,
  type Findings,
  groupRow,
  rowMaker,
  tooManyIncluded,
} from './result/page.js';
export { nearest } from './suggest.js';
export { Digits, isRecord } from './syntax/json-value.js';
export { checkSize } from './syntax/parse.js';
export { isPeggyError } from './syntax/syntax-error.js';
export { isDeterministic, regexpMatcher } from './text/automaton.js';
export { caseVariants } from './text/case-variants.js';
export { ANY_ONE, ANY_RUN, type Pattern, patternOf } from './text/pattern.js';
export type { Ranges, Regexp } from './text/regexp.js';
export { compareText } from './values/compare.js';
export { compareDecimals, fromUnits, toDecimal, toUnits } from './values/decimal.js';
export type { Clock } from './values/read-time.js';
export { type Cell, tryCanonical } from './values/stored.js';
export {
  dayStart,
  formatDate,
  formatInstant,
  momentOf,
  parseInstant,
  parseTime,
} from './values/time.js';
export { BOOLEAN, COUNT, FLOAT, JSON_VALUE, type Scalar, STRING } from './values/types.js';
export { DAY, fromWall, offsetAt, resolveStorageZone, transitionsBetween } from './values/zone.js';
