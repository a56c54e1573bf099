// Which index serves a sort follows from the ORDER BY that the lowering writes for it.
import type { Field } from '@filterspec/core';
import { quote, type SortKey, STRING } from '@filterspec/core/backend';
import { orderedForm } from '../field-types/index.js';
import { orderTerms } from '../lower/order.js';
import { lowerField, readField } from '../lower/subject.js';
import type { Sql } from '../sql.js';
import { hasIndex, isIndexable, planIndex, type WantedPart } from './indexes.js';
import { isSameColumn, storedName } from './names.js';
import type { Site } from './site.js';

/** One key of a sort, which is a field of the site's own rows. */
type FieldKey = Pick<SortKey, 'descending' | 'nullsFirst'> & { readonly field: Field };

/** A change to a field's definition, after which an index can serve its order. */
interface Declaration {
  readonly options: Partial<Field>;
  readonly advice: string;
}

/** From this many rows on, sorting them all for each page is slow enough to speak of. */
const MANY_ROWS = 10_000;

const OWN_COLLATION: Declaration = {
  options: { collation: 'database' },
  advice: "Declare collation: 'database', if the column's own order and equality will do.",
};

/** Advises an index for the order of a request that gives none. */
export function adviseDefaultSort(site: Site): void {
  const { defaultSort, fields } = site.resource;
  const keys: FieldKey[] = [];
  for (const { field: path, direction, nulls } of defaultSort) {
    const field = Array.isArray(path) && path.length === 1 ? fields.get(path[0]) : undefined;
    if (field === undefined) {
      // An index ends where the order goes into a relation or a document.
      adviseSort(site, keys, 'the default order');
      return;
    }
    keys.push({ field, descending: direction === 'desc', nullsFirst: nulls === 'first' });
  }
  adviseSort(site, withTieBreakers(site, keys), 'the default order');
}

/**
 * Advises indexes for the sorts that users can ask for. Nearly every field is sortable by default,
 * so a table must be large, unless a field says `sortable: true` itself.
 */
export function adviseOtherSorts(site: Site, rows: number): void {
  for (const field of site.soundFields()) {
    const declared = site.resource.definition.fields[field.name];
    const isMeantForSorts = typeof declared === 'object' && declared.sortable === true;
    if (field.sortable && !field.hidden && (isMeantForSorts || rows >= MANY_ROWS)) {
      const key = { field, descending: false, nullsFirst: false };
      adviseSort(site, withTieBreakers(site, [key]), 'a sort');
    }
  }
}

function withTieBreakers({ resource }: Site, keys: readonly FieldKey[]): FieldKey[] {
  const descending = keys.at(-1)?.descending ?? false;
  const rest = resource.key.filter((field) => !keys.some((key) => key.field === field));
  return [...keys, ...rest.map((field) => ({ field, descending, nullsFirst: false }))];
}

function adviseSort(site: Site, [lead, ...rest]: readonly FieldKey[], what: string): void {
  if (lead === undefined || !isIndexable(site) || site.advisedSorts.has(lead.field)) {
    return;
  }
  site.advisedSorts.add(lead.field);
  const options = declarationsFor(site, lead.field).flatMap((declarations) => {
    const field = Object.assign({ ...lead.field }, ...declarations.map(({ options }) => options));
    const part = partFor(site, { ...lead, field });
    return part === undefined ? [] : [{ declarations, part }];
  });
  // An index that is there already is better than a new one.
  const served = options.find(({ part }) => isServed(site, part));
  const chosen = served ?? options[0];
  if (chosen === undefined || served?.declarations.length === 0) {
    return;
  }
  const steps = chosen.declarations.map(({ advice }) => advice);
  const finding = {
    kind: 'sort-index',
    table: site.origin.label,
    fields: [lead.field.name],
    message: `No index serves ${what} by the field ${quote(lead.field.name)}.`,
  } as const;
  if (served !== undefined) {
    const fix = [...steps, 'An index that the table has will then serve.'].join(' ');
    site.inspection.findings.advise({ ...finding, fix });
    return;
  }
  const create = what === 'a sort' ? 'Create one, or declare sortable: false.' : 'Create one.';
  const ddl = planIndex(site, 'sort', [chosen.part, ...leadingParts(site, rest)]);
  site.inspection.findings.advise({ ...finding, fix: [...steps, create].join(' '), ddl });
}

/** The ways to declare a field, from no change to the most. */
function declarationsFor(site: Site, field: Field): Declaration[][] {
  // This changes results, so it is only for a database that leaves no other way.
  if (field.type === 'string' && field.collation === undefined && !indexesExactOrder(site, field)) {
    return [[], [OWN_COLLATION]];
  }
  return [[]];
}

function indexesExactOrder(site: Site, field: Field): boolean {
  return site.column(field.column)?.indexesExactOrder ?? true;
}

function leadingParts(site: Site, keys: readonly FieldKey[]): WantedPart[] {
  const parts: WantedPart[] = [];
  for (const key of keys) {
    const part = partFor(site, key);
    if (part === undefined) {
      break;
    }
    parts.push(part);
  }
  return parts;
}

/** The column of an index that has the key's order, or undefined if none can. */
function partFor(site: Site, { field, descending, nullsFirst }: FieldKey): WantedPart | undefined {
  const { session } = site;
  const isTooLong = site.column(field.column)?.indexedPrefix !== undefined;
  const isBroken = [...site.broken].some(({ name }) => name === field.name);
  if (field.sql !== undefined || field.type === 'json' || isTooLong || isBroken) {
    return undefined;
  }
  const { scope } = site.rows();
  const part = { name: storedName(session, field.column), descending };
  // A page of mixed forms is found along the bare column.
  if (readField(scope, field).source?.reading.runs !== undefined) {
    return part;
  }
  const key = { label: field.name, subject: { kind: 'field', type: field } as const };
  const [term] = orderTerms(scope, [{ ...key, descending, nullsFirst }], {
    sortsAsStored: () => true,
    hasNoNulls: () => true,
  });
  const isSortedBy = (expression: Sql): boolean =>
    term !== undefined && session.describe(term.sql).sql === session.describe(expression).sql;
  const column = lowerField(scope, field);
  if (isSortedBy(column)) {
    return part;
  }
  const asText = orderedForm(session, { sql: column, type: STRING });
  const isExact = isSortedBy(asText) || isSortedBy(session.dialect.exactText(column));
  if (isExact && indexesExactOrder(site, field)) {
    return { ...part, isExact: true };
  }
  return undefined;
}

function isServed(site: Site, wanted: WantedPart): boolean {
  return hasIndex(site, 'sort', (part) => {
    const comparesAlike = wanted.isExact ? part.isExact : part.isPlain;
    const isOnColumn = isSameColumn(site.session, wanted.name, part.column);
    return isOnColumn && comparesAlike && part.isOrdered;
  });
}
