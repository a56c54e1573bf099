// Only groups and facets need this job, so it is no part of `Dialect`.
import type { DialectName } from '@filterspec/core';
import type { GroupDialect } from './jobs/groups.js';
import { groups as mysql } from './mysql/groups.js';
import { groups as postgres } from './postgres/groups.js';
import { groups as sqlite } from './sqlite/groups.js';

const GROUP_DIALECTS: Readonly<Record<DialectName, GroupDialect>> = { sqlite, postgres, mysql };

/** An engine's quicker ways to group. */
export function groupDialectOf({ name }: { readonly name: DialectName }): GroupDialect {
  return GROUP_DIALECTS[name];
}
