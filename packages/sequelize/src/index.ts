export type {
  ApplyOptions,
  Explanation,
  FieldOptions,
  ModelOptions,
  ModelResource,
  RelationOptions,
} from '@filterspec/sql';
export { explain, type PaginateOptions, paginate } from './paginate.js';
export { resourceFromModel } from './resource-from-model.js';
export { toFindOptions } from './to-find-options.js';
