// Decides which of a table's relations can be followed, and which of those users may see.
import { isDeepStrictEqual } from 'node:util';
import { quote } from '@filterspec/core/backend';
import type { TableConfig } from '../config/config.js';
import type { NamedLink } from './blueprint.js';
import type { Fields } from './fields.js';
import type { Link } from './relations.js';

const COUNT_CALL = /\bcount\s*\((?:`[^`]*`|[^`)])*\)/gi;

/** What is known of all the tables, each by its name. */
export interface Offer {
  /** The tables that become resources. */
  readonly served: ReadonlyMap<string, Fields>;
  /** The tables that may link others, which they can do without being served. */
  readonly linking: ReadonlySet<string>;
  /** The tables that are left out because their options are at fault. */
  readonly faulty: ReadonlySet<string>;
  readonly configs: ReadonlyMap<string, TableConfig>;
  readonly relations: ReadonlyMap<string, ReadonlyMap<string, Link>>;
}

/** A table's relations, and a sentence for each that the user should know is missing. */
export function offeredRelations(
  owner: string,
  offer: Offer,
): { links: NamedLink[]; notes: string[] } {
  const links: NamedLink[] = [];
  const notes: string[] = [];
  for (const [name, link] of offer.relations.get(owner) ?? []) {
    const leftOut = `The relation ${quote(name)} of ${quote(owner)} is left out`;
    const obstacle = obstacleTo(owner, link, offer);
    if (obstacle !== undefined) {
      if (link.origin === 'config') {
        notes.push(`${leftOut}: ${obstacle}.`);
      }
      continue;
    }
    // A relation that users may not see is hidden, not dropped, so that a guard can use it.
    const listed = offer.configs.get(owner)?.relations;
    const hidden = listed === undefined ? isHiddenByDefault(link, offer) : !listed.includes(name);
    if (link.origin === 'guess' && listed === undefined && !link.many) {
      const reason = `its foreign key names no column, and ${quote(link.target)} has no primary key`;
      notes.push(`${leftOut}: ${reason}. Declare it in a config file.`);
    }
    links.push({
      ...asGuardsCountIt(name, link, offer),
      name,
      hidden,
      guardsLinks: guardsLinks(name, link, offer),
    });
  }
  return { links, notes };
}

/**
 * Why a relation cannot be followed, if so. Every table on its way must be offered, and each pair
 * of joined columns needs a plain field on one side, from which the core learns the join's type.
 */
function obstacleTo(owner: string, link: Link, offer: Offer): string | undefined {
  const isPlainField = (table: string, column: string): boolean => {
    const field = offer.served.get(table)?.fields.get(column);
    return field !== undefined && field.sql === undefined;
  };
  if (!offer.served.has(link.target)) {
    return `the table ${quote(link.target)} is not offered`;
  }
  let unusable: string | undefined;
  if ('on' in link) {
    unusable = Object.entries(link.on).find(
      ([ours, theirs]) => !isPlainField(owner, ours) && !isPlainField(link.target, theirs),
    )?.[0];
  } else {
    const lostItsGuard = offer.faulty.has(link.linkTable) && link.origin !== 'foreign key';
    // Only a bare link table may show its pairs while it is itself left out.
    const isUnnamed = link.origin === 'stamped link' && !offer.served.has(link.linkTable);
    if (!offer.linking.has(link.linkTable) || lostItsGuard || isUnnamed) {
      return `the table ${quote(link.linkTable)} is not offered`;
    }
    const { from, to } = link.through;
    unusable =
      Object.keys(from).find((column) => !isPlainField(owner, column)) ??
      Object.values(to).find((column) => !isPlainField(link.target, column));
  }
  if (unusable === undefined) {
    return undefined;
  }
  return `the column ${quote(unusable)} has no type that can be joined`;
}

function isHiddenByDefault(link: Link, offer: Offer): boolean {
  if (link.origin === 'guess') {
    return true;
  }
  if (link.origin !== 'stamped link' || !('through' in link)) {
    return false;
  }
  // A many-to-many is a short cut over the link table, and must not open a way that that one hides.
  const listed = offer.configs.get(link.linkTable)?.relations;
  const leadsOn = (name: string): boolean => {
    const onward = offer.relations.get(link.linkTable)?.get(name);
    const hasSameColumns =
      onward && 'on' in onward && isDeepStrictEqual(onward.on, link.through.to);
    return hasSameColumns === true && onward?.target === link.target;
  };
  return listed !== undefined && !listed.some(leadsOn);
}

/**
 * Whether the link table's guard holds for a relation. A guard such as `tag none (…)` passes more
 * rows when there are fewer links. So one that was written when bare link tables had no guard keeps
 * seeing all of them.
 */
function guardsLinks(name: string, link: Link, { configs, served }: Offer): boolean {
  if (!('through' in link) || !served.has(link.linkTable)) {
    return false;
  }
  if (link.origin !== 'foreign key' && link.origin !== 'guess') {
    return true;
  }
  const guards = [...configs].filter(([table]) => table !== link.linkTable);
  return !guards.some(([, { guard = '' }]) => mentions(guard, name));
}

/**
 * A guard such as `count(tag) lt 2` passes more rows when a repeated pair counts once. So one that
 * was written when a bare link table gave every pair keeps counting them all.
 */
function asGuardsCountIt(name: string, link: Link, { configs }: Offer): Link {
  if (!('through' in link) || link.origin !== 'foreign key') {
    return link;
  }
  const counts = [...configs.values()].flatMap(({ guard = '' }) => guard.match(COUNT_CALL) ?? []);
  if (!counts.some((count) => mentions(count, name))) {
    return link;
  }
  return { ...link, through: { ...link.through, distinct: false } };
}

function mentions(guard: string, name: string): boolean {
  return guard.split(/\W+/).includes(name) || guard.includes(`\`${name.replaceAll('`', '``')}\``);
}
