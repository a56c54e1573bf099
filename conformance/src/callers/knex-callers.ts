import type { Knex } from 'knex';
import type { EngineName } from '../databases/index.js';
import type { Caller } from './caller.js';
import type { Draw } from './draw.js';
import { type Build, KnexParts, type Part } from './knex-parts.js';
import { type Place, TENANT, unionOfNotes } from './notebook.js';
import { definedNotes } from './resources.js';

/** A query, and what `applyFilter` can be asked to do with it. */
interface Shape {
  readonly build: Build;
  readonly attach: 'page' | 'conditions' | 'nothing';
}

/** Draws a Knex query. */
export function drawKnexCaller(knex: Knex, engine: EngineName, place: Place, draw: Draw): Caller {
  const parts = new KnexParts(knex, engine, place, draw);
  const shapes = [listing, listing, listing, cut, cut, grouped, compound];
  const { build, attach } = (draw.oneIn(25) ? overUnion : draw.pick(shapes))(parts, draw);
  const schema = place.schema === undefined ? {} : { relatedSchema: place.schema };
  const flat = engine === 'mysql' ? { nestTables: false } : {};
  return {
    describe: () => build().toString(),
    run: async () => build().options(flat),
    paginate: ({ packages, variant, input, options }) =>
      packages.knex.paginate(build(), definedNotes(packages, variant), input, {
        ...options,
        ...schema,
      }),
    attach:
      attach === 'nothing'
        ? undefined
        : async ({ packages, variant, input, options }) =>
            packages.knex
              .applyFilter(build(), definedNotes(packages, variant), input, {
                ...options,
                ...schema,
              })
              .options(flat),
    isUnsortable: attach === 'conditions',
  };
}

function assemble(start: Build, steps: readonly (Part | undefined)[]): Build {
  return () => {
    const builder = start();
    for (const step of steps) {
      step?.(builder);
    }
    return builder;
  };
}

function listing(parts: KnexParts, draw: Draw): Shape {
  const { n, knex, engine } = parts;
  const start = parts.from();
  const selection = draw.oneOf<Part>({
    'select: all of the root': (query) => query.select(`${n}.*`),
    'select: the key': (query) => query.select(`${n}.uid`),
    'select: *': (query) => query,
    'select: a window': (query) =>
      query.select(`${n}.uid`, knex.raw('row_number() over (order by ??) as place', `${n}.uid`)),
    'select: DISTINCT': engine !== 'postgres' && ((query) => query.distinct(`${n}.*`)),
    'select: an alias used in WHERE':
      engine === 'sqlite' &&
      ((query) => query.select(`${n}.uid`, `${n}.grade as g`).where('g', '>', 1)),
    'select: a function that gives rows':
      engine === 'postgres' &&
      ((query) => query.select(`${n}.uid`, knex.raw('generate_series(2, ??)', `${n}.grade`))),
  });
  const ending = draw.sometimes<Part>(4, {
    'an order': (query) => query.orderBy(`${n}.grade`, 'desc'),
    'a dangling .or': (query) => query.or,
    'a comment': (query) => query.comment('from the list page, limit 1'),
    'a lock': engine !== 'sqlite' && ((query) => query.forUpdate()),
  });
  const build = assemble(start, [selection, ...parts.choosing(), ending]);
  // On the servers a page beside a function that gives rows, or a row without a note, has no
  // meaning to compare.
  const isPageable = !draw.traits.some((trait) => /gives rows|right join/.test(trait));
  return { build, attach: isPageable ? 'page' : 'conditions' };
}

function cut(parts: KnexParts, draw: Draw): Shape {
  const { n, knex, engine } = parts;
  const start = parts.from();
  const limit = 2 + draw.below(8);
  const whole: Part = (query) => query.select(`${n}.*`);
  const cutting = draw.oneOf<Part>({
    'cut: limit': (query) => whole(query).orderBy(`${n}.uid`, 'desc').limit(limit),
    'cut: limit and offset': (query) => whole(query).orderBy(`${n}.uid`).limit(limit).offset(2),
    'cut: offset': (query) => whole(query).orderBy(`${n}.uid`).offset(limit),
    'cut: raw limit': (query) => whole(query).orderByRaw(`?? limit ${limit}`, `${n}.uid`),
    'cut: of *': (query) => query.orderBy(`${n}.uid`).limit(limit),
    'cut: after a column of another meaning': (query) =>
      query.select(knex.raw('0 as grade'), `${n}.*`).orderBy(`${n}.uid`).limit(limit),
    'cut: by an alias': (query) =>
      query
        .select(`${n}.*`, knex.raw('0 - ?? as back', `${n}.uid`))
        .orderBy('back')
        .limit(limit),
    'cut: by a position': (query) =>
      query.select(`${n}.uid`, `${n}.title`).orderByRaw('1 desc').limit(limit),
    'cut: by the tenant': (query) =>
      query
        .select(`${n}.uid`)
        .orderBy([`${n}.tenant`, `${n}.uid`])
        .limit(3),
    'cut: distinct keys': (query) =>
      query.distinct(`${n}.uid`, `${n}.id`).orderBy(`${n}.uid`).limit(limit),
    'cut: distinct values': (query) =>
      query
        .distinct(knex.raw('?? + 0 as uid', `${n}.uid`))
        .orderByRaw('1')
        .limit(limit),
    'cut: distinctOn':
      engine === 'postgres' &&
      ((query) =>
        whole(query)
          .distinctOn(`${n}.id`)
          .orderBy([`${n}.id`, `${n}.uid`])),
    'cut: raw DISTINCT ON':
      engine === 'postgres' &&
      ((query) =>
        query
          .select(knex.raw('distinct on (??) ??.*', [`${n}.grade`, n]))
          .orderBy([`${n}.grade`, `${n}.uid`])),
  });
  const build = assemble(start, [...parts.choosing(), cutting]);
  return { build, attach: draw.traits.includes('join: right join') ? 'conditions' : 'page' };
}

function grouped(parts: KnexParts, draw: Draw): Shape {
  const { n } = parts;
  const start = parts.from();
  const tagged: Part = (query) =>
    query.leftJoin(`${parts.joinable('note_tags')} as counted`, 'counted.note_uid', `${n}.uid`);
  const having = draw.sometimes<Part>(2, {
    'group: having': (query) => query.havingRaw('count(counted.tag_id) > ?', [1]),
    'group: having the tenant': (query) => query.havingRaw('min(??) = ?', [`${n}.tenant`, TENANT]),
    'group: limited': (query) =>
      query.orderByRaw('count(counted.tag_id) desc, min(??)', `${n}.uid`).limit(4),
  });
  const grouping = draw.oneOf<Part>({
    'group: by the primary key': (query) =>
      query.select(`${n}.*`).count({ tagged: 'counted.tag_id' }).groupBy(`${n}.uid`),
    'group: any row of each':
      parts.engine === 'sqlite' &&
      ((query) =>
        query
          .select(`${n}.*`)
          .max({ last: `${n}.uid` })
          .groupBy(`${n}.id`)),
    'group: by a position': (query) => query.select(`${n}.uid`, `${n}.id`).groupByRaw('1, 2'),
    'group: by tenant and id': (query) =>
      query
        .select(`${n}.id`)
        .min({ uid: `${n}.uid` })
        .groupBy(`${n}.tenant`, `${n}.id`),
  });
  // The other groups do not select the columns that a request reads.
  const isAttachable =
    draw.traits.includes('group: by the primary key') &&
    !draw.traits.some((trait) => /right join/.test(trait));
  return {
    build: assemble(start, [tagged, ...parts.choosing(), grouping, having]),
    attach: isAttachable ? 'conditions' : 'nothing',
  };
}

function compound(parts: KnexParts, draw: Draw): Shape {
  const { n, engine } = parts;
  const isKeys = draw.has('union: of keys', 4);
  const selection: Part = (query) => query.select(isKeys ? `${n}.uid` : `${n}.*`);
  const [first, second] = [0, 1].map(() =>
    assemble(parts.plainTable(), [selection, ...parts.choosing()]),
  ) as [Build, Build];
  const combining = draw.oneOf<Part>({
    'union: UNION': (query) => query.union(second()),
    'union: UNION ALL': (query) => query.unionAll(second()),
    'union: in parentheses': engine !== 'sqlite' && ((query) => query.unionAll([second()], true)),
    'union: INTERSECT': (query) => query.intersect(second()),
    'union: EXCEPT': (query) => query.except(second()),
  });
  // A right join gives rows without a note, which an attached page counts and the oracle cannot.
  const isPageable = !draw.traits.includes('join: right join');
  return { build: assemble(first, [combining]), attach: isPageable ? 'page' : 'conditions' };
}

/**
 * SQLite loses conditions on such a union. The query has none of its own that it could lose, so
 * that its rows can serve as the oracle.
 */
function overUnion(parts: KnexParts, draw: Draw): Shape {
  const { n, knex } = parts;
  const union = unionOfNotes(parts.place);
  const start = draw.oneOf<Build>({
    'over a union: a subquery': () => knex.fromRaw(`(${union}) as ${n}`),
    'over a union: a CTE': () => knex.with('united', knex.raw(union)).from(`united as ${n}`),
    'over a union: a view': () => knex(`${parts.joinable('note_union')} as ${n}`),
  });
  const selection = draw.sometimes<Part>(2, {
    'select: all of the root': (query) => query.select(`${n}.*`),
  });
  const ofTenant = draw.sometimes<Part>(2, {
    'tenant: a condition': (query) => query.where(`${n}.tenant`, TENANT),
  });
  // Only `paginate` can look into a view.
  const isUnseen = parts.engine === 'sqlite' && draw.traits.includes('over a union: a view');
  return { build: assemble(start, [selection, ofTenant]), attach: isUnseen ? 'nothing' : 'page' };
}
