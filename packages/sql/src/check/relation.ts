// Whether a relation's tables and columns are there, and a to-one relation reaches one row at most.
import { defineResource, type Field, type Relation, type Resource } from '@filterspec/core';
import {
  type Hop,
  type JoinPair,
  quote,
  type TableDefinition,
  TRUE,
} from '@filterspec/core/backend';
import type { Location } from '../lower/location.js';
import { follow } from '../lower/relation.js';
import { columnOf } from '../lower/subject.js';
import { identifier, list, raw, type Sql, sql } from '../sql.js';
import { checkColumns } from './columns.js';
import { applyGuard, guardHint } from './guard.js';
import { checkLinks } from './links.js';
import { adviseLookup } from './lookup-indexes.js';
import { checkMissedJoins } from './missed-joins.js';
import { openTable } from './open-site.js';
import { Fault } from './probe.js';
import type { Site } from './site.js';
import { counted } from './wording.js';

/** A relation between two sites. */
export interface Crossing {
  readonly owner: Site;
  readonly relation: Relation;
  readonly location: Location;
  readonly target: Site;
}

/** The fields that a join compares in one table. */
type Side = readonly [site: Site, fields: readonly Field[]];

function leftOf(pairs: readonly JoinPair[]): Field[] {
  return pairs.map(([left]) => left);
}

function rightOf(pairs: readonly JoinPair[]): Field[] {
  return pairs.map(([, right]) => right);
}

/** Reports what is wrong with a relation itself, and the indexes that it lacks. */
export async function checkRelation(crossing: Crossing): Promise<void> {
  const { owner, relation, target } = crossing;
  const join = relation.join();
  const { on, link } = join;
  const links = link && (await openLinks(crossing, link));
  if (link !== undefined && links === undefined) {
    return;
  }
  const starts: Side[] = [[owner, leftOf(on)]];
  const lookups: Side[] = [[links ?? target, rightOf(on)]];
  if (link !== undefined && links !== undefined) {
    starts.push([links, leftOf(link.on)]);
    lookups.push([target, rightOf(link.on)]);
  }
  const hop = { relation, join, guard: target.guard ?? TRUE, linkGuard: links?.guard ?? TRUE };
  if (!(await hasColumns(crossing, [...starts, ...lookups])) || !(await canJoin(owner, hop))) {
    return;
  }

  if (!relation.many) {
    await checkReachesOne(crossing, hop);
  } else if (link !== undefined && links !== undefined && !link.distinct) {
    await checkLinks(owner, relation, links, [...rightOf(on), ...leftOf(link.on)]);
  }
  await checkMissedJoins(relation, owner, links, target);
  for (const [site, fields] of lookups) {
    adviseLookup(site, fields, { table: owner.origin.label, relation: relation.name });
  }
}

/** The rows of a relation's link table, or undefined if they cannot be read. */
async function openLinks(
  { owner, relation, location }: Crossing,
  { table, resource = bareResource(table) }: NonNullable<Hop['join']['link']>,
): Promise<Site | undefined> {
  const claimant = { table: owner.origin.label, relation: relation.name };
  const located = location.link ?? table;
  const links = await openTable(owner.inspection, resource, located, location.locate, claimant);
  if (links !== undefined) {
    await applyGuard(links);
  }
  return links;
}

function bareResource({ table, schema }: TableDefinition): Resource {
  return defineResource({ table, schema, key: [], fields: {} });
}

async function hasColumns({ owner, relation }: Crossing, sides: readonly Side[]): Promise<boolean> {
  const user = {
    about: { table: owner.origin.label, fields: [], relation: relation.name },
    name: `the relation ${quote(relation.name)}`,
    option: relation.join().link === undefined ? 'on' : 'through',
  };
  let hasAll = true;
  for (const [site, fields] of sides) {
    // A field that is broken has been reported as such.
    const sound = fields.filter((field) => !site.broken.has(field));
    const columns = sound.filter((field) => field.sql === undefined).map(({ column }) => column);
    const found = await checkColumns(site, columns, user);
    hasAll &&= found && sound.length === fields.length;
  }
  return hasAll;
}

async function canJoin(owner: Site, hop: Hop): Promise<boolean> {
  const fault = await owner.rehearse((scope) => {
    const { tables, on } = follow(scope, hop);
    return [sql`(SELECT 1 FROM ${tables} WHERE ${on})`];
  });
  // MariaDB's joins on text also read the owner's key.
  const isExplained = owner.resource.key.some((field) => owner.broken.has(field));
  if (fault !== undefined && !isExplained) {
    const { name } = hop.relation;
    owner.inspection.findings.fail({
      kind: 'wrong-type',
      table: owner.origin.label,
      fields: [],
      relation: name,
      message: `The columns of the relation ${quote(name)} cannot be compared: ${fault.reason}.`,
      fix: 'Join columns of one type, or cast one in a computed field and join on that.',
    });
  }
  return fault === undefined;
}

async function checkReachesOne({ owner, target }: Crossing, hop: Hop): Promise<void> {
  // The rows are numbered, since their key may be one of the false claims.
  const rows = owner.rows();
  const { statement } = rows.scope;
  const columns = columnsToJoin(owner, rows.scope.row, hop);
  const numbered = sql`SELECT ${columns}, ROW_NUMBER() OVER () AS fsnumber ${rows.clauses()}`;
  const row = statement.alias();
  const { resource, locate } = rows.scope;
  const { tables, on } = follow({ statement, resource, row, locate }, hop);
  const pairs = sql`(${numbered}) AS ${row} CROSS JOIN ${tables} WHERE ${on}`;
  const repeated = sql`SELECT 1 AS fsone FROM ${pairs} GROUP BY ${row}.fsnumber HAVING COUNT(*) > 1`;
  const found = await owner.count(rows.scope, [raw('COUNT(*)')], sql`FROM (${repeated}) AS fsmany`);

  const { findings } = owner.inspection;
  const about = { table: owner.origin.label, fields: [], relation: hop.relation.name };
  const name = `relation ${quote(hop.relation.name)}`;
  if (found instanceof Fault) {
    const message = `Following the ${name} fails on a stored value, with error ${found.code}.`;
    const fix = 'Correct the SQL of the fields that it joins, or the values.';
    findings.fail({ kind: 'failing-sql', ...about, message, fix });
    return;
  }
  const [count = 0] = found;
  if (count > 0) {
    findings.fail({
      kind: 'several-rows',
      ...about,
      count,
      message: `The to-one ${name} reaches several rows from ${counted(count, 'row')}.`,
      fix: `Declare it as "many", or join on columns that are unique.${guardHint(target)}`,
    });
  }
}

/** `*` is the last resort: it lacks SQLite's `rowid`, and has columns that may not be read. */
function columnsToJoin({ resource, broken }: Site, row: Sql, { join }: Hop): Sql {
  const fields = [...leftOf(join.on), ...resource.key.filter((field) => !broken.has(field))];
  if (fields.some((field) => field.sql !== undefined)) {
    return sql`${row}.*`;
  }
  const columns = new Set(fields.map(({ column }) => column));
  return list([...columns].map((column) => sql`${columnOf(row, column)} AS ${identifier(column)}`));
}
