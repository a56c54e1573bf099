import type { PageDialect } from '../jobs/pages.js';
import { timeLayouts } from './time-forms/layouts.js';

/** Pages on SQLite. */
export const pages: PageDialect = { indexesAnyNulls: true, joinsIgnoreLimit: true, timeLayouts };
