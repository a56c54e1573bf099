import type { Knex } from 'knex';
import type { EngineName } from '../databases/index.js';
import type { Draw } from './draw.js';
import { type Place, pathOf, TENANT } from './notebook.js';

/** Makes a new builder. */
export type Build = () => Knex.QueryBuilder;

/** Adds to a builder. */
export type Part = (query: Knex.QueryBuilder) => Knex.QueryBuilder;

/** Draws the parts of one Knex query that choose its rows. */
export class KnexParts {
  /** What the query calls the notes. */
  readonly n: string;
  private usesWithSchema = false;

  constructor(
    readonly knex: Knex,
    readonly engine: EngineName,
    readonly place: Place,
    private readonly draw: Draw,
  ) {
    this.n = draw.pick(['notes', 'notes', 'n', 'n', 'fs0']);
  }

  /** A table's name for `join`, which `withSchema` qualifies by itself. */
  joinable(table: string): string {
    return this.usesWithSchema ? table : this.path(table);
  }

  /** The notes, by their plain name and their alias. */
  plainTable(): Build {
    return () =>
      this.knex(this.n === 'notes' ? this.path('notes') : `${this.path('notes')} as ${this.n}`);
  }

  /** The start of the query. */
  from(): Build {
    const { knex, n, place, draw } = this;
    const [notes, members] = [this.path('notes'), this.path('members')];
    const tagged = (): Knex.QueryBuilder =>
      knex(`${notes} as inside`)
        .select('inside.*')
        .join(`${this.path('note_tags')} as link`, 'link.note_uid', 'inside.uid');
    const other = draw.sometimes<Build>(2, {
      'from: an object': () => knex({ [n]: notes }),
      'from: a view': () => knex(`${this.path('note_view')} as ${n}`),
      'from: raw': () => knex.fromRaw(`${notes} AS ${n}`),
      'from: raw with a join': () =>
        knex.from(
          knex.raw(
            `${notes} ${n} join ${members} m0 on m0.tenant = ${n}.tenant and m0.team < ?`,
            [30],
          ),
        ),
      'from: a function': () =>
        knex.from(((inner: Knex.QueryBuilder) =>
          inner.from(notes).where('id', '<', 6).as(n)) as never),
      'from: a subquery that repeats rows': () => knex.from(tagged().as(n)),
      'from: a subquery with a joined column': () =>
        knex.from(tagged().select('link.tag_id as via').as(n)),
      'from: a subquery with a random column': () =>
        knex.from(
          knex(notes)
            .select('*', knex.raw(this.engine === 'mysql' ? 'rand() as dice' : 'random() as dice'))
            .as(n),
        ),
      'from: a CTE': () =>
        knex.with('chosen', knex(notes).where('id', '>', 1)).from(`chosen as ${n}`),
      'from: a CTE that repeats rows': () => knex.with('chosen', tagged()).from(`chosen as ${n}`),
      'from: two tables': () =>
        knex({ m0: members, [n]: notes }).whereRaw(`m0.tenant = ${n}.tenant and m0.team = 10`),
      'from: another table, joined': () =>
        knex(`${members} as m0`).join(`${notes} as ${n}`, `${n}.tenant`, 'm0.tenant'),
      'from: withSchema':
        place.schema !== undefined &&
        (() => knex.withSchema(place.schema as string).from(`notes as ${n}`)),
    });
    this.usesWithSchema = draw.traits.includes('from: withSchema');
    return other ?? this.plainTable();
  }

  /** Joins and conditions, most of which keep to one tenant. */
  choosing(): (Part | undefined)[] {
    return [this.tenant(), this.join(), this.condition()];
  }

  private path(table: string): string {
    return pathOf(this.place, table);
  }

  private tenant(): Part | undefined {
    const { n, draw } = this;
    const members = `${this.joinable('members')} as m`;
    if (draw.oneIn(4)) {
      return undefined;
    }
    return draw.oneOf<Part>({
      'tenant: a condition': (query) => query.where(`${n}.tenant`, TENANT),
      'tenant: a bare name': (query) => query.where('tenant', TENANT),
      'tenant: a join': (query) =>
        query.join(members, 'm.tenant', `${n}.tenant`).where('m.team', 10),
      'tenant: USING': (query) =>
        query.join(members, (join) => join.using('tenant')).where('team', 10),
      'tenant: a natural join': (query) =>
        query.joinRaw(`natural join ${this.path('members')}`).where('team', 10),
      'tenant: EXISTS': (query) =>
        query.whereExists((inner) =>
          inner.from(this.path('members')).whereRaw(`members.tenant = ${n}.tenant and team = 10`),
        ),
    });
  }

  private join(): Part | undefined {
    const { knex, n, draw } = this;
    const owners = `${this.joinable('owners')} as o`;
    const counts = (): Knex.QueryBuilder =>
      knex(this.path('note_tags'))
        .select('note_uid')
        .count({ uses: '*' })
        .groupBy('note_uid')
        .as('c');
    return draw.sometimes<Part>(2, {
      'join: to many': (query) =>
        query.join(`${this.joinable('note_tags')} as nt`, 'nt.note_uid', `${n}.uid`),
      'join: to one': (query) =>
        query.join(owners, 'o.id', `${n}.owner_id`).whereNull('o.deleted_at'),
      'join: left join': (query) => query.leftJoin(owners, 'o.id', 'owner_id'),
      'join: right join': (query) => query.rightJoin(owners, 'o.id', `${n}.owner_id`),
      'join: raw': (query) =>
        query.joinRaw(
          `join ${this.path('note_tags')} r on r.note_uid = uid and r.tag_id <> ?`,
          [2],
        ),
      'join: a subquery': (query) =>
        query.join(counts(), 'c.note_uid', `${n}.uid`).where('c.uses', '>', 1),
      'join: the notes again': (query) =>
        query.whereIn(`${n}.id`, (inner) =>
          inner.from(`${this.path('note_tags')} as ${n}`).select(`${n}.tag_id`),
        ),
    });
  }

  private condition(): Part | undefined {
    const { n, draw } = this;
    return draw.sometimes<Part>(2, {
      'where: plain': (query) => query.where(`${n}.grade`, '<', 4),
      'where: orWhere': (query) => query.where(`${n}.grade`, 1).orWhere(`${n}.id`, 3),
      'where: a raw or': (query) => query.whereRaw(`${n}.grade = ? or ${n}.uid < ?`, [2, 5]),
      'where: named values': (query) =>
        query.whereRaw(':column: <> :value', { column: `${n}.id`, value: 4 }),
      'where: keywords in a string': (query) =>
        query.whereRaw(`${n}.title <> ') union select ''limit'' 1 --' /* order by ( */`),
      'where: a list': (query) => query.whereNotIn(`${n}.title`, ["it's a4", 'A a1', '? limit 1']),
    });
  }
}
