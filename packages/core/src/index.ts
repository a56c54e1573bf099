export { type ErrorCode, FilterError, type FilterIssue, type Place, type Span } from './errors.js';
export { evaluate, toPredicate } from './evaluate/evaluate.js';
export { DEFAULT_LIMITS, type Limits } from './limits.js';
export { printQuery } from './request/print-query.js';
export type { Format, Query, QueryInput, QueryOptions } from './request/query.js';
export { parseQuery } from './request/read-query.js';
export type {
  ArgumentDefinition,
  Collation,
  DialectName,
  EnumValues,
  FieldDefinition,
  Guard,
  OperatorDefinition,
  RelationDefinition,
  ResourceDefinition,
  ResourceSettings,
  ScopeDefinition,
  SqlTemplate,
  TransformDefinition,
  TrustedFilter,
  TypeDefinition,
} from './resource/definition.js';
export { extendResource, narrowResource } from './resource/derive.js';
export type { Field } from './resource/field.js';
export type { Capability, FieldOperator } from './resource/operators.js';
export type { Relation } from './resource/relation.js';
export { defineResource, type Resource } from './resource/resource.js';
export type { FacetCount, Page, PageInfo, Row } from './result/page.js';
export type * from './syntax/ast.js';
export { type ParseOptions, parseFilter } from './syntax/parse.js';
export { printFilter, printOperand, printSort } from './syntax/print.js';
export { filter } from './syntax/template.js';
export type { FieldType, ScalarType, Storage, ValueType } from './values/types.js';
