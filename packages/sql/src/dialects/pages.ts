import type { DialectName } from '@filterspec/core';
import type { Dialect } from './dialect.js';
import type { PageDialect } from './jobs/pages.js';
import { pages as mysql } from './mysql/pages.js';
import { pages as postgres } from './postgres/pages.js';
import { pages as sqlite } from './sqlite/pages.js';

const PAGES: Readonly<Record<DialectName, PageDialect>> = { sqlite, postgres, mysql };

/** What the dialect's engine can do for a page. */
export function pagesOf({ name }: Dialect): PageDialect {
  return PAGES[name];
}
