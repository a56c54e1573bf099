export { and, ifDefined, not, or } from './logic.js';
export { from, type PageOf, type QueryBuilder, type RowOf } from './query-builder.js';
export { now, type Shifts, today } from './time.js';
export { tuple } from './tuple.js';
export type { Condition, Fields, Using } from './types/fields.js';
export type { Source } from './types/members.js';
export type { Choices, NoChoices } from './types/response.js';
export type { FieldShape, RelationShape, Shape, TypeShape } from './types/shape.js';
export type { TypeOptions } from './types/values.js';
