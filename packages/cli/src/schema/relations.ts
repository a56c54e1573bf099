// Finds and names relations. docs/cli.md has the rules.
import type { JoinColumns, LinkDefinition } from '@filterspec/core/backend';
import { groupBy } from '@filterspec/core/backend';
import type { ForeignKey, Table } from './catalog.js';

/** A relation as plain data: `target` is the name of the other table. */
export type Link = { readonly target: string; readonly many: boolean } & (
  | { readonly on: JoinColumns }
  | { readonly through: LinkDefinition }
);

/** A relation that has yet to be given one of its two names. */
interface Candidate {
  readonly owner: string;
  readonly link: Link;
  readonly shortName: string;
  readonly longName: string;
  readonly rank: number;
}

/** When relations want the same short name, the one with the lowest rank gets it. */
const RANK = { toOneByIdColumn: 0, toMany: 1, manyToMany: 2, otherToOne: 3 };

/** The end of `album_id`, `AlbumId` and `AlbumID`, but not of `UUID` or of `Id` alone. */
const ID_SUFFIX = /(?<=.)(?:_[iI][dD]|Id|(?<![A-Z])ID)$/;

/**
 * Each table's relations by name. Give it the whole schema, so that leaving a table out with
 * `--tables` never renames the relations of the others.
 */
export function findRelations(tables: readonly Table[]): Map<string, Map<string, Link>> {
  const tablesByName = new Map(tables.map((table) => [table.name, table]));
  const candidates: Candidate[] = [];
  for (const table of tables) {
    const keys = distinctKeys(table).filter((key) => isUsable(key, table, tablesByName));
    for (const key of keys) {
      candidates.push(toOne(table, key), toMany(table, key));
    }
    if (isLinkTable(table, keys)) {
      const [first, second] = keys as [ForeignKey, ForeignKey];
      candidates.push(manyToMany(table, first, second), manyToMany(table, second, first));
    }
  }
  const byOwner = groupBy(candidates, ({ owner }) => owner);
  return new Map(
    tables.map((table) => [table.name, nameAll(table, byOwner.get(table.name) ?? [])]),
  );
}

/** The same foreign key can be declared twice, under two names. */
function distinctKeys({ foreignKeys }: Table): ForeignKey[] {
  const keys = new Map<string, ForeignKey>();
  for (const key of foreignKeys) {
    keys.set(JSON.stringify([key.columns, key.table, key.references]), key);
  }
  return [...keys.values()];
}

function isUsable(
  { columns, table, references }: ForeignKey,
  owner: Table,
  tables: ReadonlyMap<string, Table>,
): boolean {
  const target = tables.get(table);
  // The catalog lacks the tables and columns that the user may not read.
  if (target === undefined || !hasColumns(owner, columns) || !hasColumns(target, references)) {
    return false;
  }
  // MySQL lets a foreign key refer to columns that are not unique, which gives no to-one relation.
  return target.uniques.some((unique) => unique.every((column) => references.includes(column)));
}

function hasColumns({ columns }: Table, names: readonly string[]): boolean {
  return names.every((name) => columns.some((column) => column.name === name));
}

/** A link table has two foreign keys and no other columns. */
function isLinkTable({ columns }: Table, keys: readonly ForeignKey[]): boolean {
  const keyColumns = keys.flatMap((key) => key.columns);
  return keys.length === 2 && columns.every(({ name }) => keyColumns.includes(name));
}

function pairUp(left: readonly string[], right: readonly string[]): JoinColumns {
  return Object.fromEntries(left.map((column, index) => [column, right[index] as string]));
}

function toOne({ name: owner }: Table, { columns, table, references }: ForeignKey): Candidate {
  const column = columns.join('_');
  const link = { target: table, many: false, on: pairUp(columns, references) };
  const longName = `${table}_via_${column}`;
  if (columns.length === 1 && ID_SUFFIX.test(column)) {
    const shortName = column.replace(ID_SUFFIX, '');
    return { owner, link, shortName, longName, rank: RANK.toOneByIdColumn };
  }
  return { owner, link, shortName: table, longName, rank: RANK.otherToOne };
}

function toMany({ name }: Table, { columns, table, references }: ForeignKey): Candidate {
  return {
    owner: table,
    link: { target: name, many: true, on: pairUp(references, columns) },
    shortName: name,
    longName: `${name}_by_${columns.join('_')}`,
    rank: RANK.toMany,
  };
}

/** The relation from the table that `near` refers to, to the one that `far` refers to. */
function manyToMany(linkTable: Table, near: ForeignKey, far: ForeignKey): Candidate {
  const through = {
    table: linkTable.name,
    from: pairUp(near.references, near.columns),
    to: pairUp(far.columns, far.references),
  };
  // A table that is linked to itself owns both directions, so the far column tells them apart.
  const direction = near.table === far.table ? `_${far.columns.join('_')}` : '';
  return {
    owner: near.table,
    link: { target: far.table, many: true, through },
    shortName: far.table,
    longName: `${far.table}_through_${linkTable.name}${direction}`,
    rank: RANK.manyToMany,
  };
}

function nameAll(table: Table, candidates: readonly Candidate[]): Map<string, Link> {
  const taken = new Set(['__proto__', ...table.columns.map(({ name }) => name)]);
  const winners = candidates.filter(
    (candidate) => !taken.has(candidate.shortName) && !hasRival(candidate, candidates),
  );
  for (const { shortName } of winners) {
    taken.add(shortName);
  }
  const links = new Map<string, Link>();
  // Engines list constraints in different orders, and the names must not depend on that.
  for (const candidate of candidates.toSorted(byRankAndName)) {
    const isWinner = winners.includes(candidate);
    const name = isWinner ? candidate.shortName : unusedName(candidate.longName, taken);
    taken.add(name);
    links.set(name, candidate.link);
  }
  return links;
}

/** Whether another relation has as good a claim to the short name. In a tie, neither gets it. */
function hasRival(candidate: Candidate, all: readonly Candidate[]): boolean {
  const { shortName, rank } = candidate;
  return all.some(
    (other) => other !== candidate && other.shortName === shortName && other.rank <= rank,
  );
}

function byRankAndName(left: Candidate, right: Candidate): number {
  if (left.rank !== right.rank) {
    return left.rank - right.rank;
  }
  return left.longName < right.longName ? -1 : 1;
}

function unusedName(wanted: string, taken: ReadonlySet<string>): string {
  let name = wanted;
  while (taken.has(name)) {
    name += '_';
  }
  return name;
}
