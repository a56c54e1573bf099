import type { PageDialect } from '../jobs/pages.js';

/** Pages on MariaDB and MySQL. */
export const pages: PageDialect = { indexesOnlyColumns: true, joinsIgnoreLimit: true };
