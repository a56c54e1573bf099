import { type Limits, resolveLimits } from '../limits.js';
import type { Operand, SortTerm } from '../syntax/ast.js';
import { NODE_SHAPES } from '../syntax/node-shapes.js';
import { parseOperands, parseSort } from '../syntax/parse.js';
import { rulesOf } from '../values/field-types/index.js';
import type { ValueType } from '../values/types.js';
import { checkOptions } from './check-options.js';
import { resolveCollation } from './collation.js';
import type {
  OperatorDefinition,
  ResourceDefinition,
  ScopeDefinition,
  TableDefinition,
} from './definition.js';
import { type Field, resolveField, withDefaultCollation } from './field.js';
import { type Relation, resolveRelation } from './relation.js';
import { resolveType } from './value-type.js';

/** A scope, with the types of its arguments resolved. */
export type Scope = Omit<ScopeDefinition, 'args'> & { readonly args: readonly ValueType[] };

/** A custom operator, with its name, and the types of its arguments resolved. */
export type CustomOperator = Omit<OperatorDefinition, 'args'> & {
  readonly name: string;
  readonly args: readonly ValueType[];
};

/** An allow-list over one table. Make one with `defineResource` or an adapter. */
export interface Resource<Definition extends ResourceDefinition = ResourceDefinition>
  extends TableDefinition {
  /**
   * What it was made from. The typed client reads the fields and relations from this member's type.
   */
  readonly definition: Definition;
  /** The fields that identify a row. Empty if nothing does. */
  readonly key: readonly Field[];
  /** Every field by name, hidden ones included. */
  readonly fields: ReadonlyMap<string, Field>;
  /** Every relation by name, hidden ones included. */
  readonly relations: ReadonlyMap<string, Relation>;
  /** The scopes by name. */
  readonly scopes: ReadonlyMap<string, Scope>;
  /** The custom operators by name. */
  readonly operators: ReadonlyMap<string, CustomOperator>;
  /** The order of a request that gives none. Empty for the order of the key. */
  readonly defaultSort: readonly SortTerm[];
  /** The paths that `q` searches. */
  readonly search: readonly Operand[];
  /** Its limits, with the defaults filled in. */
  readonly limits: Limits;
  /**
   * The resource that guards and scopes are read against. Set only by `narrowResource` and
   * `extendResource`, which redirect the paths of users but not those of the server.
   */
  readonly serverView?: Resource;
}

const RESOURCE_OPTIONS = [
  'table',
  'schema',
  'baseQuery',
  'key',
  'fields',
  'relations',
  'guard',
  'defaultSort',
  'collation',
  'search',
  'limits',
  'scopes',
  'operators',
  'group',
  'aggregate',
  'facets',
  'distinct',
  'cursorSecret',
];
const SCOPE_OPTIONS = ['args', 'filter'];
const OPERATOR_OPTIONS = ['types', 'args', 'sql', 'test', 'leakproof'];

/**
 * Makes a resource: the allow-list of what users may filter, sort, select and reach in one table.
 * Make it once, and pass it with each request to an adapter or to `evaluate`.
 *
 * @throws `TypeError` that names the part of the definition at fault. Parts that can depend on
 * another resource, such as a relation's join or a guard, throw when they are first used.
 *
 * @example
 * ```ts
 * import { defineResource, evaluate } from '@filterspec/core';
 *
 * const tracks = defineResource({
 *   table: 'tracks',
 *   fields: { id: 'integer', name: 'string', draft: { type: 'boolean', hidden: true } },
 *   guard: 'draft eq false',
 * });
 * const rows = [
 *   { id: 1, name: 'Dawn', draft: false },
 *   { id: 2, name: 'Dusk', draft: true },
 * ];
 * const { data } = evaluate(rows, tracks, 'filter=name startswith D');
 * console.log(data); // [ { id: 1, name: 'Dawn' } ]
 * ```
 */
export function defineResource<const Definition extends ResourceDefinition>(
  definition: Definition,
): Resource<Definition> {
  const { table, operators = {} } = definition;
  inPart(table, 'the definition', () => checkDefinition(definition));
  const keyNames = [definition.key ?? 'id'].flat();
  const fields = resolveEach(table, 'field', definition.fields, (input, name) => {
    const field = resolveField(name, input, keyNames.includes(name), operators);
    return withDefaultCollation(field, input, definition.collation);
  });
  const resource: Resource<Definition> = {
    definition,
    table,
    schema: definition.schema,
    baseQuery: definition.baseQuery,
    fields,
    key: inPart(table, 'the key', () => resolveKey(keyNames, fields)),
    relations: resolveEach(table, 'relation', definition.relations, (relation, name) => {
      if (fields.has(name)) {
        throw new TypeError('A field has the same name.');
      }
      return resolveRelation(name, relation, () => resource);
    }),
    scopes: resolveEach(table, 'scope', definition.scopes, resolveScope),
    operators: resolveEach(table, 'operator', operators, resolveOperator),
    defaultSort: inPart(table, '"defaultSort"', () => parseSort(definition.defaultSort ?? '')),
    search: inPart(table, '"search"', () => resolveSearch(definition.search ?? [], fields)),
    limits: inPart(table, '"limits"', () => resolveLimits(definition.limits)),
  };
  return resource;
}

/** Whether a value is a resource, and not, say, the definition of one. */
export function isResource(value: unknown): boolean {
  return (value as Partial<Resource> | undefined)?.fields instanceof Map;
}

/** Throws a `TypeError` unless it is given a resource. */
export function checkResource(resource: Resource): void {
  if (!isResource(resource)) {
    throw new TypeError('Expected a resource, as made by defineResource.');
  }
}

/** Runs `resolve`, and turns what it throws into a `TypeError` that says which part is at fault. */
function inPart<Resolved>(table: string, part: string, resolve: () => Resolved): Resolved {
  try {
    return resolve();
  } catch (cause) {
    const message = `In ${part} of the resource "${table}": ${(cause as Error).message}`;
    throw new TypeError(message, { cause });
  }
}

/** Resolves the named parts of one kind: the fields, relations, scopes or operators. */
function resolveEach<Input, Resolved>(
  table: string,
  kind: string,
  inputs: Readonly<Record<string, Input>> | undefined,
  resolve: (input: Input, name: string) => Resolved,
): Map<string, Resolved> {
  const resolved = new Map<string, Resolved>();
  for (const [name, input] of Object.entries(inputs ?? {})) {
    inPart(table, `the ${kind} "${name}"`, () => {
      if (name === '__proto__') {
        throw new TypeError('This name cannot be a key of a response.');
      }
      resolved.set(name, resolve(input, name));
    });
  }
  return resolved;
}

function checkDefinition(definition: ResourceDefinition): void {
  checkOptions(definition, RESOURCE_OPTIONS);
  if (typeof definition.table !== 'string' || definition.table === '') {
    throw new TypeError('"table" is missing.');
  }
  resolveCollation(definition.collation);
}

function resolveKey(names: readonly string[], fields: ReadonlyMap<string, Field>): Field[] {
  return names.map((name) => {
    const field = fields.get(name);
    if (field === undefined) {
      throw new TypeError(`"${name}" is not a field. List it, as a hidden one if need be.`);
    }
    if (rulesOf(field).isCollection) {
      throw new TypeError(`"${name}" is not a scalar.`);
    }
    return field;
  });
}

function resolveScope(scope: ScopeDefinition): Scope {
  checkOptions(scope, SCOPE_OPTIONS);
  const args = (scope.args ?? []).map(resolveType);
  return { ...scope, args };
}

function resolveOperator(operator: OperatorDefinition, name: string): CustomOperator {
  checkOptions(operator, OPERATOR_OPTIONS);
  // A field's `operators` lists built-in and custom names together, and `count` among them.
  if (Object.hasOwn(NODE_SHAPES, name) || name === 'count') {
    throw new TypeError('A built-in operator has this name.');
  }
  const args = (operator.args ?? []).map(resolveType);
  return { ...operator, name, args };
}

function resolveSearch(paths: readonly string[], fields: ReadonlyMap<string, Field>): Operand[] {
  return paths.flatMap((path) => {
    // A field's own name needs no backticks here, even if it is one such as `first name`.
    if (fields.has(path)) {
      return [[path]];
    }
    return parseOperands(path);
  });
}
