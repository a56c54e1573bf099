// The tables that generated callers query. Three tenants number their notes from 1, so only `uid`
// is unique.
import knexFactory, { type Knex } from 'knex';
import { createDatabase, type Database, type EngineName, knexConfig } from '../databases/index.js';
import type { Random } from '../random.js';

/** The tenant that requests are made for. */
export const TENANT = 1;

/** One copy of the tables: the default one, or a second tenant's in another schema. */
export interface Place {
  readonly schema: string | undefined;
  /** SQLite has no schemas, so there the second copy's tables have a prefix. */
  readonly prefix: string;
}

export const DEFAULT_PLACE: Place = { schema: undefined, prefix: '' };

export interface Owner {
  readonly id: number;
  readonly tenant: number;
  readonly name: string;
  readonly isDeleted: boolean;
}

export interface Tag {
  readonly id: number;
  readonly name: string;
}

export interface Note {
  readonly uid: number;
  readonly tenant: number;
  readonly id: number;
  /** No two notes have the same one. */
  readonly title: string;
  readonly grade: number | null;
  readonly score: number | null;
  readonly at: Date | null;
  readonly meta: { readonly n: number };
  readonly isDeleted: boolean;
  readonly ownerId: number | null;
  readonly tagIds: readonly number[];
}

export interface Notebook {
  readonly notes: readonly Note[];
  readonly owners: readonly Owner[];
  readonly tags: readonly Tag[];
}

const TITLES = ['a', 'A', 'é', 'z', '😀', 'Ж', "it's", '?'];
const SCORES = [0.1 + 0.2, 0.3, 1 / 3, 2.5, null];
const TIMES = [
  '2024-01-02T03:04:05.678Z',
  '2024-06-01T12:00:00Z',
  '2024-06-01T23:30:00Z',
  '2024-12-11T00:00:00Z',
];

/** `mark` goes into each name, so that a row from the wrong copy shows. */
export function notebookFor(random: Random, mark: string): Notebook {
  const owners = [1, 2, 3, 4, 5, 6].map((id) => ({
    id,
    tenant: (id % 3) + 1,
    name: `${random.pick(TITLES)} ${mark}`,
    isDeleted: random.oneIn(5),
  }));
  const tags = [1, 2, 3].map((id) => ({ id, name: `tag ${id} ${mark}` }));
  const notes = Array.from({ length: 18 }, (_, i): Note => {
    const tenant = (i % 3) + 1;
    const own = owners.filter((owner) => owner.tenant === tenant);
    return {
      uid: i + 1,
      tenant,
      id: Math.floor(i / 3) + 1,
      title: `${random.pick(TITLES)} ${mark}${i}`,
      grade: random.pick([1, 2, 3, 4, null]),
      score: random.pick(SCORES),
      at: random.oneIn(6) ? null : new Date(random.pick(TIMES)),
      meta: { n: random.below(3) },
      isDeleted: random.oneIn(8),
      ownerId: random.oneIn(7) ? null : random.pick(own).id,
      tagIds: tags.map(({ id }) => id).filter(() => random.oneIn(2)),
    };
  });
  return { notes, owners, tags };
}

/** A database with both copies of the tables. */
export class Store {
  private constructor(
    readonly database: Database,
    readonly second: Place,
    private readonly knex: Knex,
    private readonly secondDatabase: Database | undefined,
  ) {}

  static async create(engine: EngineName): Promise<Store> {
    const database = await createDatabase(engine);
    const knex = knexFactory(knexConfig(database));
    const other = engine === 'mysql' ? await createDatabase(engine) : undefined;
    const schema = other === undefined ? 'second' : new URL(other.url).pathname.slice(1);
    const second =
      engine === 'sqlite' ? { schema: undefined, prefix: 'second_' } : { schema, prefix: '' };
    if (engine === 'postgres') {
      await knex.raw('CREATE SCHEMA second');
    }
    for (const place of [DEFAULT_PLACE, second]) {
      for (const statement of definitions(engine, place)) {
        await knex.raw(statement);
      }
    }
    return new Store(database, second, knex, other);
  }

  /**
   * Replaces the rows of one copy. Times are left to the ORM under test, since its settings decide
   * how they are stored.
   */
  async load(place: Place, { notes, owners, tags }: Notebook): Promise<void> {
    const deletedAt = (isDeleted: boolean): string | null =>
      isDeleted ? '2020-01-01 00:00:00' : null;
    // PostgreSQL's json takes half an emoji, and its jsonb does not.
    const extra = (tenant: number): object =>
      tenant !== TENANT && this.database.engine === 'postgres' ? { cut: '\ud83d' } : {};
    const tables = {
      notes: notes.map(({ uid, tenant, id, title, grade, score, meta, isDeleted, ownerId }) => ({
        uid,
        tenant,
        id,
        title,
        grade,
        score,
        meta: JSON.stringify({ ...meta, ...extra(tenant) }),
        owner_id: ownerId,
        deleted_at: deletedAt(isDeleted),
      })),
      owners: owners.map(({ isDeleted, ...owner }) => ({
        ...owner,
        deleted_at: deletedAt(isDeleted),
      })),
      tags,
      note_tags: notes.flatMap(({ uid, tagIds }) =>
        tagIds.map((id) => ({ note_uid: uid, tag_id: id })),
      ),
      // The first tenant has two members, so a join to them repeats its notes.
      members: [1, 1, 2, 3].map((tenant, i) => ({ person: i + 1, tenant, team: tenant * 10 })),
    };
    for (const [name, rows] of Object.entries(tables)) {
      await this.knex(pathOf(place, name)).del();
      await this.knex(pathOf(place, name)).insert(rows);
    }
    if (this.database.engine === 'postgres') {
      await this.knex.raw('ANALYZE');
    }
  }

  async close(): Promise<void> {
    await this.knex.destroy();
    await this.database.drop();
    await this.secondDatabase?.drop();
  }
}

/** A table's name for use in SQL. */
export function pathOf({ schema, prefix }: Place, table: string): string {
  return (schema === undefined ? '' : `${schema}.`) + prefix + table;
}

/** Each note once, by a union whose last branch has a right join. */
export function unionOfNotes(place: Place): string {
  const [notes, tags] = [pathOf(place, 'notes'), pathOf(place, 'tags')];
  const early = `SELECT early.* FROM ${notes} early RIGHT JOIN ${tags} tag ON tag.id = early.uid`;
  return `SELECT * FROM ${notes} WHERE uid > 3 UNION ALL ${early} WHERE tag.id <= 3`;
}

function definitions(engine: EngineName, place: Place): string[] {
  const time = { sqlite: 'datetime', postgres: 'timestamp', mysql: 'datetime(3)' }[engine];
  const tables = {
    notes: `uid integer PRIMARY KEY, tenant integer NOT NULL, id integer NOT NULL, title varchar(20) NOT NULL,
      grade integer, score double precision, at ${time}, meta json, owner_id integer, deleted_at ${time},
      UNIQUE (tenant, id)`,
    owners: `id integer PRIMARY KEY, tenant integer, name varchar(20), deleted_at ${time}`,
    tags: 'id integer PRIMARY KEY, name varchar(20)',
    note_tags: 'note_uid integer, tag_id integer, PRIMARY KEY (note_uid, tag_id)',
    members: 'person integer PRIMARY KEY, tenant integer, team integer',
  };
  return [
    ...Object.entries(tables).map(
      ([name, columns]) => `CREATE TABLE ${pathOf(place, name)} (${columns})`,
    ),
    `CREATE VIEW ${pathOf(place, 'note_view')} AS SELECT * FROM ${pathOf(place, 'notes')}`,
    `CREATE VIEW ${pathOf(place, 'note_union')} AS ${unionOfNotes(place)}`,
  ];
}

/** The notes as the evaluator takes them, by `uid`. */
export function linkedNotes({ notes, owners, tags }: Notebook): Map<number, object> {
  const linked = notes.map((note): [number, object] => [
    note.uid,
    {
      ...note,
      owner: owners.find(({ id, isDeleted }) => id === note.ownerId && !isDeleted) ?? null,
      tags: tags.filter(({ id }) => note.tagIds.includes(id)),
    },
  ]);
  return new Map(linked);
}
