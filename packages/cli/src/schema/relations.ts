// Finds and names relations. docs/cli.md has the rules.
import type { JoinColumns, LinkDefinition } from '@filterspec/core/backend';
import { groupBy } from '@filterspec/core/backend';
import type { ForeignKey, Table } from './catalog.js';

/** A relation whose other side is named, not referred to. */
export type Link = { readonly target: string; readonly many: boolean } & (
  | { readonly on: JoinColumns }
  | { readonly through: LinkDefinition }
);

interface Candidate {
  readonly owner: string;
  readonly link: Link;
  readonly short: string;
  readonly long: string;
  /** The lowest rank has the first claim to a short name. */
  readonly rank: number;
}

const ID_SUFFIX = /(?<=.)(?:_[iI][dD]|Id|(?<![A-Z])ID)$/;

/** Each table's relations by name. Give it the whole schema, so that narrowing never renames one. */
export function findRelations(tables: readonly Table[]): Map<string, Map<string, Link>> {
  const byName = new Map(tables.map((table) => [table.name, table]));
  const candidates = tables.flatMap((table) => {
    const keys = usableKeys(table, byName);
    return [
      ...keys.flatMap((key) => [toOne(table, key), toMany(table, key)]),
      ...manyToMany(table, keys),
    ];
  });
  const byOwner = groupBy(candidates, ({ owner }) => owner);
  return new Map(
    tables.map((table) => [table.name, nameAll(table, byOwner.get(table.name) ?? [])]),
  );
}

function usableKeys(owner: Table, tables: ReadonlyMap<string, Table>): ForeignKey[] {
  // A constraint can be declared twice, or be on columns that the user may not read.
  const keys = new Map(
    owner.foreignKeys.map((key) => [JSON.stringify([key.columns, key.table, key.references]), key]),
  );
  return [...keys.values()].filter(({ columns, table, references }) => {
    const target = tables.get(table);
    if (target === undefined || !hasColumns(owner, columns) || !hasColumns(target, references)) {
      return false;
    }
    // MySQL lets one refer to columns that are not unique.
    return target.uniques.some((unique) => unique.every((column) => references.includes(column)));
  });
}

function hasColumns({ columns }: Table, names: readonly string[]): boolean {
  return names.every((name) => columns.some((column) => column.name === name));
}

function pairs(left: readonly string[], right: readonly string[]): JoinColumns {
  return Object.fromEntries(left.map((column, i) => [column, right[i] as string]));
}

function toOne({ name: owner }: Table, { columns, table, references }: ForeignKey): Candidate {
  const column = columns.join('_');
  const hasStem = columns.length === 1 && ID_SUFFIX.test(column);
  return {
    owner,
    link: { target: table, many: false, on: pairs(columns, references) },
    short: hasStem ? column.replace(ID_SUFFIX, '') : table,
    long: `${table}_via_${column}`,
    rank: hasStem ? 0 : 3,
  };
}

function toMany({ name }: Table, { columns, table, references }: ForeignKey): Candidate {
  const link = { target: name, many: true, on: pairs(references, columns) };
  return { owner: table, link, short: name, long: `${name}_by_${columns.join('_')}`, rank: 1 };
}

function manyToMany({ name, columns }: Table, keys: readonly ForeignKey[]): Candidate[] {
  const isLinkTable =
    keys.length === 2 &&
    columns.every((column) => keys.some((key) => key.columns.includes(column.name)));
  if (!isLinkTable) {
    return [];
  }
  return keys.map((near, i) => {
    const far = keys[1 - i] as ForeignKey;
    const through = {
      table: name,
      from: pairs(near.references, near.columns),
      to: pairs(far.columns, far.references),
    };
    const side = near.table === far.table ? `_${far.columns.join('_')}` : '';
    const link = { target: far.table, many: true, through };
    return {
      owner: near.table,
      link,
      short: far.table,
      long: `${far.table}_through_${name}${side}`,
      rank: 2,
    };
  });
}

function nameAll(table: Table, candidates: readonly Candidate[]): Map<string, Link> {
  const taken = new Set(['__proto__', ...table.columns.map(({ name }) => name)]);
  const winners = candidates.filter(
    (one) =>
      !taken.has(one.short) &&
      !candidates.some(
        (other) => other !== one && other.short === one.short && other.rank <= one.rank,
      ),
  );
  for (const { short } of winners) {
    taken.add(short);
  }
  const named = new Map<string, Link>();
  // Engines list constraints in different orders.
  for (const candidate of candidates.toSorted(
    (a, b) => a.rank - b.rank || (a.long < b.long ? -1 : 1),
  )) {
    let name = winners.includes(candidate) ? candidate.short : candidate.long;
    while (!winners.includes(candidate) && taken.has(name)) {
      name += '_';
    }
    taken.add(name);
    named.set(name, candidate.link);
  }
  return named;
}
