export type { ApplyOptions, Explanation } from '@filterspec/sql';
export { applyFilter } from './apply-filter.js';
export { explain, paginate } from './paginate.js';
