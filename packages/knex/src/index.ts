export type { ApplyOptions, Explanation, PaginateOptions } from '@filterspec/sql';
export { applyFilter } from './apply-filter.js';
export { explain, paginate } from './paginate.js';
