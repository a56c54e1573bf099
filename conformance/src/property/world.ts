import fc from 'fast-check';
import { mapValues } from '../map-values.js';
import {
  type Column,
  LINKS,
  RESOURCE_NAMES,
  type ResourceName,
  TABLES,
  type TableName,
} from './tables.js';
import { instant, quarters, twin, VALUES } from './values.js';

export type DataRow = Readonly<Record<string, unknown>>;

/** The rows of every table, by attribute. It is plain JSON. */
export type World = Readonly<Record<TableName, readonly DataRow[]>>;

/** Requests are made for this tenant. The other one's rows must never show. */
export const TENANT = 1;

const SIZES = { authors: 14, books: 30, reviews: 30, labels: 7, book_labels: 40 };

/** Sometimes one past the last row, so that the relation is absent. */
const idIn = (table: ResourceName): fc.Arbitrary<number> =>
  fc.integer({ min: 1, max: SIZES[table] + 1 });

const BY_ATTRIBUTE: Readonly<Record<string, fc.Arbitrary<unknown>>> = {
  tenant: fc.constantFrom(TENANT, TENANT, TENANT, TENANT, TENANT, TENANT + 1),
  mentorId: idIn('authors'),
  authorId: idIn('authors'),
  bookId: idIn('books'),
  labelId: idIn('labels'),
  place: fc.integer({ min: 1, max: 4 }),
  level: fc.integer({ min: 0, max: 2 }),
  penName: twin,
  signedAs: twin,
  stars: quarters,
};

/**
 * A driver writes a time to a column without a zone as the process's wall time, and so cannot store the second
 * pass of a repeated hour. Such an instant becomes the one that the driver would read back. Queries still use both.
 */
function storable(time: string): string {
  const date = new Date(time);
  const wall = [
    date.getMonth(),
    date.getDate(),
    date.getHours(),
    date.getMinutes(),
    date.getSeconds(),
  ] as const;
  return new Date(date.getFullYear(), ...wall).toISOString().slice(0, 19) + time.slice(19);
}

function cellOf({ attribute, kind, nullable }: Column): fc.Arbitrary<unknown> {
  if (attribute === 'deletedAt') {
    return fc.constantFrom(null, null, null, null, null, null, '2024-01-01T00:00:00.000000Z');
  }
  const value =
    BY_ATTRIBUTE[attribute] ?? (kind === 'datetime' ? instant.map(storable) : VALUES[kind]);
  return nullable ? fc.option(value, { freq: 6 }) : value;
}

function rowsOf(columns: readonly Column[], table: TableName): fc.Arbitrary<DataRow[]> {
  const row = fc.record(
    Object.fromEntries(columns.map((column) => [column.attribute, cellOf(column)])),
    {
      noNullPrototype: true,
    },
  );
  return fc.array(row, { minLength: SIZES[table], maxLength: SIZES[table] }).map((rows) => {
    // Stored against the key's order, so that a missing tie-break shows.
    const numbered = rows.map((cells, i) =>
      'id' in cells ? { ...cells, id: rows.length - i } : cells,
    );
    const keyOf = (cells: DataRow): string =>
      columns
        .filter(({ primary }) => primary)
        .map(({ attribute }) => cells[attribute])
        .join();
    return [...new Map(numbered.map((cells) => [keyOf(cells), cells])).values()];
  });
}

export const worlds: fc.Arbitrary<World> = fc.noBias(fc.record(mapValues(TABLES, rowsOf)));

/** The rows as the evaluator takes them: each with its related rows under the relations' names. */
export function linkRows(world: World): Record<ResourceName, DataRow[]> {
  const linked = mapValues(LINKS, (_, name) =>
    world[name].map((row): Record<string, unknown> => ({ ...row })),
  );
  for (const name of RESOURCE_NAMES) {
    for (const [relation, { target, on, through }] of Object.entries(LINKS[name])) {
      for (const row of linked[name]) {
        const own = row[on[0]];
        const wanted = through
          ? world.book_labels
              .filter((link) => link[through[0]] === own)
              .map((link) => link[through[1]])
          : [own];
        row[relation] = linked[target].filter(
          (other) => own !== null && wanted.includes(other[on[1]]),
        );
      }
    }
  }
  return linked;
}

export function worldFor(seed: number): World {
  return fc.sample(worlds, { seed, numRuns: 1 })[0] as World;
}
