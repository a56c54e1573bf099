import type { Filter } from '../syntax/ast.js';
import { checkOptions } from './check-options.js';
import type { FieldDefinition, Guard, ResourceDefinition, ResourceSettings } from './definition.js';
import { mapValues } from './map-values.js';
import { derive } from './redirect.js';
import type { Resource } from './resource.js';
import { guardFilter } from './trusted-filter.js';

/** What `extendResource` can add or replace. */
type Extension = ResourceSettings & Partial<Pick<ResourceDefinition, 'fields' | 'relations'>>;

/** The parts of a definition that hold members by name, and so are merged member by member. */
type Named = 'fields' | 'relations' | 'scopes' | 'operators';

/** The members of one such part, or none if the definition lacks it. */
type Part<Definition, Name extends Named> = Definition extends {
  readonly [_ in Name]: infer Members;
}
  ? Members
  : Record<never, never>;

/** The type of the definition that `extendResource` makes. */
type Extended<Base, More> = Omit<Base, Named | keyof More> &
  Omit<More, Named> & {
    readonly [Name in Named]: Omit<Part<Base, Name>, keyof Part<More, Name>> & Part<More, Name>;
  };

/** The members of one part that a narrowing lists, or all of them if it has no list. */
type Kept<Base, Name extends Named, Narrowing> = Narrowing extends {
  readonly [_ in Name]: readonly (infer Names)[];
}
  ? Pick<Part<Base, Name>, Names & keyof Part<Base, Name>>
  : Part<Base, Name>;

/** The type of the definition that `narrowResource` makes, as users see it. */
type Narrowed<Base, Narrowing> = Omit<Base, Named> & {
  readonly [Name in Named]: Kept<Base, Name, Narrowing>;
};

/** The resource of a computed definition, which the compiler cannot prove valid in advance. */
type Derived<Definition> = Definition extends ResourceDefinition ? Resource<Definition> : Resource;

/** What `narrowResource` keeps. */
export interface Narrowing<Base = ResourceDefinition> {
  /** The fields that stay exposed. Default: all. */
  readonly fields?: readonly (keyof Part<Base, 'fields'> & string)[];
  /** The relations that stay exposed. Default: all. */
  readonly relations?: readonly string[];
  /** The scopes that users can still call. Default: all. */
  readonly scopes?: readonly string[];
  /** Holds as well as the base's guard. Default: none. */
  readonly guard?: Guard;
}

const NARROWING_OPTIONS = ['fields', 'relations', 'scopes', 'guard'];

/** The settings that can list paths. */
const PATH_LISTS = ['search', 'group', 'aggregate', 'facets', 'distinct'] as const;

/**
 * Makes a resource with more, or different, fields, relations, scopes, operators and settings. A
 * field in `more` replaces the whole of one with its name. A guard in `more` holds as well as the
 * base's. The base is not changed.
 *
 * @throws `TypeError` as `defineResource` does.
 *
 * @example
 * ```ts
 * import { defineResource, evaluate, extendResource } from '@filterspec/core';
 *
 * const tracks = defineResource({ table: 'tracks', fields: { id: 'integer' } });
 * const forStaff = extendResource(tracks, { fields: { plays: 'integer' } });
 *
 * const rows = [{ id: 1, plays: 30 }];
 * console.log(evaluate(rows, tracks, '').data); // [ { id: 1 } ]
 * console.log(evaluate(rows, forStaff, 'filter=plays gt 9').data); // [ { id: 1, plays: 30 } ]
 * ```
 */
export function extendResource<Base extends ResourceDefinition, const More extends Extension>(
  resource: Resource<Base>,
  more: More,
): Derived<Extended<Base, More>> {
  const extended = derive(resource, (base) => extendDefinition(base, more));
  return extended as unknown as Derived<Extended<Base, More>>;
}

/**
 * Makes a resource that exposes less. The fields and relations that `keep` leaves out become
 * hidden, so guards and the key can still use them. They also leave `search` and the lists of
 * `group`, `aggregate`, `facets` and `distinct`. The base is not changed.
 *
 * @throws `TypeError` if `keep` has an unknown option, or a name that the base lacks.
 *
 * @example
 * ```ts
 * import { defineResource, evaluate, narrowResource } from '@filterspec/core';
 *
 * const people = defineResource({ table: 'people', fields: { id: 'integer', pay: 'integer' } });
 * const directory = narrowResource(people, { fields: ['id'], guard: 'pay gt 0' });
 *
 * const rows = [
 *   { id: 1, pay: 900 },
 *   { id: 2, pay: 0 },
 * ];
 * console.log(evaluate(rows, directory, '').data); // [ { id: 1 } ]
 * ```
 */
export function narrowResource<Base extends ResourceDefinition, const Keep extends Narrowing<Base>>(
  resource: Resource<Base>,
  keep: Keep,
): Derived<Narrowed<Base, Keep>> {
  checkOptions(keep, NARROWING_OPTIONS);
  const narrowed = derive(resource, (base) => narrowDefinition(base, keep));
  return narrowed as unknown as Derived<Narrowed<Base, Keep>>;
}

function extendDefinition(base: ResourceDefinition, more: Extension): ResourceDefinition {
  return {
    ...base,
    ...more,
    fields: { ...base.fields, ...more.fields },
    relations: { ...base.relations, ...more.relations },
    scopes: { ...base.scopes, ...more.scopes },
    operators: { ...base.operators, ...more.operators },
    limits: { ...base.limits, ...more.limits },
    guard: bothGuards(base.guard, more.guard),
  };
}

function narrowDefinition(base: ResourceDefinition, keep: Narrowing): ResourceDefinition {
  const hidden = new Set([
    ...droppedNames(base, keep, 'fields'),
    ...droppedNames(base, keep, 'relations'),
  ]);
  const droppedScopes = droppedNames(base, keep, 'scopes');
  const keptScopes = Object.entries(base.scopes ?? {}).filter(
    ([name]) => !droppedScopes.includes(name),
  );
  return {
    ...base,
    fields: hide(mapValues(base.fields, toFieldDefinition), hidden),
    relations: hide(base.relations ?? {}, hidden),
    scopes: Object.fromEntries(keptScopes),
    ...pathListsWithout(base, hidden),
    guard: bothGuards(base.guard, keep.guard),
  };
}

function droppedNames(
  base: ResourceDefinition,
  keep: Narrowing,
  part: 'fields' | 'relations' | 'scopes',
): string[] {
  const names = Object.keys(base[part] ?? {});
  const kept: readonly string[] = keep[part] ?? names;
  const unknown = kept.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new TypeError(`"${unknown}" is not among the ${part} of "${base.table}".`);
  }
  return names.filter((name) => !kept.includes(name));
}

function toFieldDefinition(field: ResourceDefinition['fields'][string]): FieldDefinition {
  return typeof field === 'string' ? { type: field } : field;
}

function hide<Member extends object>(
  members: Readonly<Record<string, Member>>,
  hidden: ReadonlySet<string>,
): Record<string, Member> {
  return mapValues(members, (member, name) => {
    if (hidden.has(name)) {
      return { ...member, hidden: true };
    }
    return member;
  });
}

/**
 * If `search` kept a hidden field, `q=flu` would tell users which rows hold that word in it. If
 * `facets` kept one, an error would suggest its name.
 */
function pathListsWithout(base: ResourceDefinition, hidden: ReadonlySet<string>): ResourceSettings {
  const isExposed = (path: string): boolean => !hidden.has(path) && !hidden.has(firstNameOf(path));
  const lists: Record<string, unknown> = {};
  for (const setting of PATH_LISTS) {
    const paths = base[setting];
    lists[setting] = Array.isArray(paths) ? paths.filter(isExposed) : paths;
  }
  return lists;
}

/** Gives `album` for `album.title`, with or without backticks, and `meta` for `meta[0]`. */
function firstNameOf(path: string): string {
  return /^`?([^.`[]*)/.exec(path)?.[1] ?? '';
}

function bothGuards(first: Guard | undefined, second: Guard | undefined): Guard | undefined {
  if (first === undefined || second === undefined) {
    return first ?? second;
  }
  return (context: unknown): Filter => ({
    op: 'and',
    args: [guardFilter(first, context), guardFilter(second, context)],
  });
}
