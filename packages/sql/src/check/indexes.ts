// The indexes that a site's table has, and the DDL of one that it lacks.
import { createHash } from 'node:crypto';
import { allTokens, isIdentifier, isWord, scan, type Token } from '../caller/tokens.js';
import { catalogOf } from '../dialects/catalogs.js';
import type { IndexPart, PlannedPart, TablePath } from '../dialects/jobs/catalog.js';
import { quoteName } from '../dialects/statements.js';
import { termsOf } from '../lower/visible.js';
import { storedName } from './names.js';
import type { Site } from './site.js';

/** A column of an index to advise, under the database's own name. */
export interface WantedPart extends PlannedPart {
  /** How many of its characters to index, if not all. */
  readonly prefix?: number | undefined;
}

/** PostgreSQL cuts a name at 63 bytes, and MariaDB refuses one of over 64 characters. */
const MAX_STEM_BYTES = 48;
const HASH_LENGTH = 8;

/** The predicate of a partial index that has every row which a join can find. */
const ONLY_NOT_NULL = /^[\s(]*[^\s()]+ is not null[\s)]*$/i;

/** Whether the site's rows are those of a table that can have indexes. */
export function isIndexable({ inspection, origin: { path } }: Site): boolean {
  return path !== undefined && inspection.indexesOf(path) !== undefined;
}

/**
 * Whether an index starts with a part that `serves`. Columns before it count for nothing if the
 * source or the guard may fix their values, as in `(tenant_id, created_at)`.
 */
export function hasIndex(
  site: Site,
  purpose: 'sort' | 'lookup',
  serves: (part: IndexPart) => boolean,
): boolean {
  const mayBeFixed = fixedColumns(site);
  const isNarrowed = conditionsOf(site).length > 0 || site.guard?.kind !== 'constant';
  const indexes = site.inspection.indexesOf(site.origin.path as TablePath) ?? [];
  return indexes.some(({ parts, predicate }) => {
    const hasAllRows =
      predicate === undefined || (purpose === 'lookup' && ONLY_NOT_NULL.test(predicate));
    const first = parts.find((part) => serves(part) || !mayBeFixed(part.column ?? ''));
    return (hasAllRows || isNarrowed) && first !== undefined && serves(first);
  });
}

/** The tokens of the site's own query, from its first condition on. */
function conditionsOf({ origin, session }: Site): Token[] {
  const tokens = allTokens(scan(origin.queryText ?? '', session.dialect.name).tokens);
  const start = tokens.findIndex((token) => isWord(token, 'where', 'on'));
  return start === -1 ? [] : tokens.slice(start);
}

function fixedColumns(site: Site): (column: string) => boolean {
  const { guard, session } = site;
  if (guard === undefined) {
    return () => true;
  }
  const names = conditionsOf(site)
    .filter((token) => isIdentifier(token))
    .map(({ text }) => text);
  for (const term of termsOf(guard)) {
    const isEquality = term.kind === 'null' || (term.kind === 'compare' && term.op === 'eq');
    if (isEquality && term.subject.kind === 'field') {
      names.push(storedName(session, term.subject.type.column).toLowerCase());
    }
  }
  return (column) => names.includes(column.toLowerCase());
}

/** The DDL of an index, which from now on counts as one of the table's. */
export function planIndex(site: Site, suffix: string, parts: readonly WantedPart[]): string {
  const { inspection, session } = site;
  const path = site.origin.path as TablePath;
  const name = freeName(site, `${path.name}_${parts[0]?.name}`, suffix);
  inspection.expectIndex(path, { name, predicate: undefined, parts: parts.map(asStored) });

  const inQuotes = (text: string): string => quoteName(session.dialect.name, text);
  return catalogOf(session.dialect.name).createIndex({
    name: inQuotes(name),
    schema: path.schema === undefined ? undefined : inQuotes(path.schema),
    table: inQuotes(path.name),
    parts: parts.map((part) => {
      const prefix = part.prefix === undefined ? '' : `(${part.prefix})`;
      return { ...part, name: inQuotes(part.name) + prefix };
    }),
  });
}

function asStored({ name, isExact = false, prefix }: WantedPart): IndexPart {
  return { column: name, isPlain: !isExact, isExact, isOrdered: prefix === undefined };
}

function freeName({ inspection, origin }: Site, wanted: string, suffix: string): string {
  const stem = `${shortened(wanted)}_${suffix}`;
  const taken = inspection.indexesOf(origin.path as TablePath)?.map(({ name }) => name) ?? [];
  let name = stem;
  for (let number = 2; taken.includes(name); number++) {
    name = `${stem}${number}`;
  }
  return name;
}

/** The names of two long tables may start alike, and indexes share the names of one schema. */
function shortened(name: string): string {
  if (Buffer.byteLength(name) <= MAX_STEM_BYTES) {
    return name;
  }
  const characters = [...name];
  while (Buffer.byteLength(characters.join('')) >= MAX_STEM_BYTES - HASH_LENGTH) {
    characters.pop();
  }
  const hash = createHash('sha256').update(name).digest('hex').slice(0, HASH_LENGTH);
  return `${characters.join('')}_${hash}`;
}
