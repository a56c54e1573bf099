export type {
  ApplyOptions,
  Explanation,
  FieldOptions,
  ModelOptions,
  ModelResource,
  PaginateOptions,
  RelationOptions,
} from '@filterspec/sql';
export { applyFilter } from './apply-filter.js';
export { explain, paginate } from './paginate.js';
export { resourceFromEntity } from './resource-from-entity.js';
