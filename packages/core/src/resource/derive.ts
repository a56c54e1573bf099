import type { Filter } from '../syntax/ast.js';
import { checkOptions } from './check-options.js';
import type { FieldDefinition, Guard, ResourceDefinition, ResourceSettings } from './definition.js';
import { derive } from './redirect.js';
import type { Resource } from './resource.js';
import { guardFilter } from './trusted-filter.js';

type Extension = ResourceSettings & Partial<Pick<ResourceDefinition, 'fields' | 'relations'>>;

type Named = 'fields' | 'relations' | 'scopes' | 'operators';

type Part<Definition, Name extends Named> = Definition extends {
  readonly [_ in Name]: infer Members;
}
  ? Members
  : Record<never, never>;

type Extended<Base, More> = Omit<Base, Named | keyof More> &
  Omit<More, Named> & {
    readonly [Name in Named]: Omit<Part<Base, Name>, keyof Part<More, Name>> & Part<More, Name>;
  };

type Kept<Base, Name extends Named, Narrowing> = Narrowing extends {
  readonly [_ in Name]: readonly (infer Names)[];
}
  ? Pick<Part<Base, Name>, Names & keyof Part<Base, Name>>
  : Part<Base, Name>;

type Narrowed<Base, Narrowing> = Omit<Base, Named> & {
  readonly [Name in Named]: Kept<Base, Name, Narrowing>;
};

type Derived<Definition> = Definition extends ResourceDefinition ? Resource<Definition> : Resource;

export interface Narrowing<Base = ResourceDefinition> {
  /** The fields that stay exposed. Default: all. */
  readonly fields?: readonly (keyof Part<Base, 'fields'> & string)[];
  readonly relations?: readonly string[];
  readonly scopes?: readonly string[];
  /** Applies as well as the base's guard. */
  readonly guard?: Guard;
}

const PATH_LISTS = ['search', 'group', 'aggregate', 'facets', 'distinct'] as const;

/** A resource with more, or different, fields, relations and settings. Both guards apply. */
export function extendResource<Base extends ResourceDefinition, const More extends Extension>(
  resource: Resource<Base>,
  more: More,
): Derived<Extended<Base, More>> {
  return derive(resource, (base) => ({
    ...base,
    ...more,
    fields: { ...base.fields, ...more.fields },
    relations: { ...base.relations, ...more.relations },
    scopes: { ...base.scopes, ...more.scopes },
    operators: { ...base.operators, ...more.operators },
    limits: { ...base.limits, ...more.limits },
    guard: bothGuards(base.guard, more.guard),
  })) as unknown as Derived<Extended<Base, More>>;
}

/** A resource that exposes less. What is left out becomes hidden, so guards and the key can still use it. */
export function narrowResource<Base extends ResourceDefinition, const Keep extends Narrowing<Base>>(
  resource: Resource<Base>,
  keep: Keep,
): Derived<Narrowed<Base, Keep>> {
  checkOptions(keep, 'fields relations scopes guard');
  return derive(resource, (base) => narrowed(base, keep)) as unknown as Derived<
    Narrowed<Base, Keep>
  >;
}

function narrowed(base: ResourceDefinition, keep: Narrowing): ResourceDefinition {
  const dropped = (part: 'fields' | 'relations' | 'scopes'): string[] => {
    const names = Object.keys(base[part] ?? {});
    const kept: readonly string[] = keep[part] ?? names;
    const unknown = kept.find((name) => !names.includes(name));
    if (unknown !== undefined) {
      throw new TypeError(`"${unknown}" is not among the ${part} of "${base.table}".`);
    }
    return names.filter((name) => !kept.includes(name));
  };
  const hidden = new Set([...dropped('fields'), ...dropped('relations')]);
  const isExposed = (path: string): boolean =>
    !hidden.has(path) && !hidden.has(String(parseHead(path)));
  const droppedScopes = dropped('scopes');
  const hide = <T extends object>(members: [string, T][]): Record<string, T> =>
    Object.fromEntries(
      members.map(([name, member]) => [
        name,
        hidden.has(name) ? { ...member, hidden: true } : member,
      ]),
    );
  const fields = Object.entries(base.fields).map(([name, field]): [string, FieldDefinition] => [
    name,
    typeof field === 'string' ? { type: field } : field,
  ]);

  return {
    ...base,
    fields: hide(fields),
    relations: hide(Object.entries(base.relations ?? {})),
    scopes: Object.fromEntries(
      Object.entries(base.scopes ?? {}).filter(([name]) => !droppedScopes.includes(name)),
    ),
    // Searching a hidden field would tell users what it holds, and an error would suggest its name.
    ...Object.fromEntries(
      PATH_LISTS.map((list) => [
        list,
        Array.isArray(base[list]) ? base[list].filter(isExposed) : base[list],
      ]),
    ),
    guard: bothGuards(base.guard, keep.guard),
  };
}

function parseHead(path: string): string | undefined {
  return /^`?([^.`[]*)/.exec(path)?.[1];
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
