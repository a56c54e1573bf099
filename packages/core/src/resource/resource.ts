import { type Limits, resolveLimits } from '../limits.js';
import type { Operand, SortTerm } from '../syntax/ast.js';
import { NODE_SHAPES } from '../syntax/node-shapes.js';
import { parseOperands, parseSort } from '../syntax/parse.js';
import type { ValueType } from '../values/types.js';
import { checkOptions } from './check-options.js';
import type {
  OperatorDefinition,
  ResourceDefinition,
  ScopeDefinition,
  TableDefinition,
} from './definition.js';
import { type Field, resolveField } from './field.js';
import { type Relation, resolveRelation } from './relation.js';
import { resolveType } from './value-type.js';

export type Scope = Omit<ScopeDefinition, 'args'> & { readonly args: readonly ValueType[] };

export type CustomOperator = Omit<OperatorDefinition, 'args'> & {
  readonly name: string;
  readonly args: readonly ValueType[];
};

/** An allow-list over one table. Make one with `defineResource` or an adapter. */
export interface Resource<Definition extends ResourceDefinition = ResourceDefinition>
  extends TableDefinition {
  readonly definition: Definition;
  readonly key: readonly Field[];
  /** Hidden ones too. */
  readonly fields: ReadonlyMap<string, Field>;
  /** Hidden ones too. */
  readonly relations: ReadonlyMap<string, Relation>;
  readonly scopes: ReadonlyMap<string, Scope>;
  readonly operators: ReadonlyMap<string, CustomOperator>;
  readonly defaultSort: readonly SortTerm[];
  readonly search: readonly Operand[];
  readonly limits: Limits;
  /** What guards and scopes see, if `narrowResource` or `extendResource` has changed where users' paths lead. */
  readonly serverView?: Resource;
}

const OPTIONS =
  'table schema baseQuery key fields relations guard defaultSort search limits scopes operators group aggregate facets distinct cursorSecret';

/** Throws a `TypeError` that names the part of the definition at fault. */
export function defineResource<const Definition extends ResourceDefinition>(
  definition: Definition,
): Resource<Definition> {
  const { table, operators = {} } = definition;
  const explain = <T>(part: string, resolve: () => T): T => {
    try {
      return resolve();
    } catch (cause) {
      throw new TypeError(`In ${part} of the resource "${table}": ${(cause as Error).message}`, {
        cause,
      });
    }
  };
  const resolveAll = <In, Out>(
    kind: string,
    inputs: Readonly<Record<string, In>> | undefined,
    resolve: (name: string, input: In) => Out,
  ): Map<string, Out> =>
    new Map(
      Object.entries(inputs ?? {}).map(([name, input]) => [
        name,
        explain(`the ${kind} "${name}"`, () => {
          if (name === '__proto__') {
            throw new TypeError('This name cannot be a key of a response.');
          }
          return resolve(name, input);
        }),
      ]),
    );

  explain('the definition', () => {
    checkOptions(definition, OPTIONS);
    if (typeof table !== 'string' || table === '') {
      throw new TypeError('"table" is missing.');
    }
  });
  const keyNames = [definition.key ?? 'id'].flat();
  const fields = resolveAll('field', definition.fields, (name, field) =>
    resolveField(name, field, keyNames.includes(name), operators),
  );
  const resource: Resource<Definition> = {
    definition,
    table,
    schema: definition.schema,
    baseQuery: definition.baseQuery,
    fields,
    key: explain('the key', () => resolveKey(keyNames, fields)),
    relations: resolveAll('relation', definition.relations, (name, relation) => {
      if (fields.has(name)) {
        throw new TypeError('A field has the same name.');
      }
      return resolveRelation(name, relation, () => resource);
    }),
    scopes: resolveAll('scope', definition.scopes, (_, scope) => {
      checkOptions(scope, 'args filter');
      return { ...scope, args: (scope.args ?? []).map(resolveType) };
    }),
    operators: resolveAll('operator', operators, (name, operator) => {
      checkOptions(operator, 'types args sql test leakproof');
      if (Object.hasOwn(NODE_SHAPES, name) || name === 'count') {
        throw new TypeError('A built-in operator has this name.');
      }
      return { ...operator, name, args: (operator.args ?? []).map(resolveType) };
    }),
    defaultSort: explain('"defaultSort"', () => parseSort(definition.defaultSort ?? '')),
    search: explain('"search"', () =>
      (definition.search ?? []).flatMap((path) =>
        fields.has(path) ? [[path]] : parseOperands(path),
      ),
    ),
    limits: explain('"limits"', () => resolveLimits(definition.limits)),
  };
  return resource;
}

export function isResource(value: unknown): boolean {
  return (value as Partial<Resource> | undefined)?.fields instanceof Map;
}

export function checkResource(resource: Resource): void {
  if (!isResource(resource)) {
    throw new TypeError('Expected a resource, as made by defineResource.');
  }
}

function resolveKey(names: readonly string[], fields: ReadonlyMap<string, Field>): Field[] {
  if (names.length === 0) {
    throw new TypeError('It is empty.');
  }
  return names.map((name) => {
    const field = fields.get(name);
    if (field === undefined) {
      throw new TypeError(`"${name}" is not a field. List it, as a hidden one if need be.`);
    }
    if (field.type === 'array' || field.type === 'json') {
      throw new TypeError(`"${name}" is not a scalar.`);
    }
    return field;
  });
}
