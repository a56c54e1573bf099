import type { PageDialect } from '../jobs/pages.js';

/** Pages on PostgreSQL. */
export const pages: PageDialect = { indexesPlaceNulls: true, selectsBeforeLimit: true };
