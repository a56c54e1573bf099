// Sequelize puts no parentheses around raw SQL, so `a OR b` would take in the conditions beside it.
import type { WhereOptions } from 'sequelize';
import { type AnyModel, utilitiesOf } from './internals.js';

export type Conditions = Record<string | symbol, unknown>;

/** Sequelize's operators are registered symbols, the same in every copy of it. */
const AND: unique symbol = Symbol.for('and');

/** Whether this is an object literal, and not one of Sequelize's classes. */
export function isPlain(part: unknown): part is Conditions {
  return (
    typeof part === 'object' &&
    part !== null &&
    [Object.prototype, null].includes(Object.getPrototypeOf(part))
  );
}

/** The text of each literal in the conditions, apart from those in a function's arguments or an OR's parentheses. */
export function rawTexts(model: AnyModel, part: unknown): string[] {
  if (typeof part !== 'object' || part === null) {
    return [];
  }
  const { Literal, Where } = utilitiesOf(model);
  if (part instanceof Literal) {
    return [String(part.val)];
  }
  const inner = (children: readonly unknown[]): string[] =>
    children.flatMap((child) => rawTexts(model, child));
  if (part instanceof Where) {
    return inner([part.attribute, part.logic]);
  }
  if (Array.isArray(part)) {
    return inner(part);
  }
  if (!isPlain(part)) {
    return [];
  }
  const isGroup = (key: string | symbol): boolean =>
    key === Symbol.for('or') && (Array.isArray(part[key]) || isPlain(part[key]));
  return inner(Reflect.ownKeys(part).flatMap((key) => (isGroup(key) ? [] : [part[key]])));
}

/** The same conditions under the same keys, with parentheses around each that has raw SQL. */
function bracketed(model: AnyModel, where: WhereOptions | undefined): Conditions {
  if (where === undefined || where === null) {
    return {};
  }
  const given: unknown = where;
  // Sequelize takes a number for the primary key, but only as the whole of `where`.
  if (typeof given === 'number' || typeof given === 'bigint') {
    return { [model.primaryKeyAttribute ?? 'id']: given };
  }
  if (typeof given !== 'object' || Buffer.isBuffer(given)) {
    throw new TypeError(
      `A "where" of ${model.name} is neither conditions nor a number. Write it as an object.`,
    );
  }
  if (!isPlain(where)) {
    return { [AND]: [where] };
  }
  const conditions: Conditions = { ...where };
  for (const key of Reflect.ownKeys(conditions)) {
    const part = conditions[key];
    if (rawTexts(model, part).length === 0) {
      continue;
    }
    // An operator gives parentheses to a list or an object.
    if (typeof key === 'string') {
      conditions[key] = { [AND]: [part] };
    } else if (!Array.isArray(part) && !isPlain(part)) {
      conditions[key] = [part];
    }
  }
  return conditions;
}

/** Conditions that hold when both do. Each keeps its key unless that is taken, since hooks look for them there. */
export function bothOf(
  model: AnyModel,
  first: WhereOptions | undefined,
  second: WhereOptions | undefined,
): Conditions {
  const [merged, more] = [bracketed(model, first), bracketed(model, second)];
  const columnOf = (key: string | symbol): string | symbol =>
    model.getAttributes()[key as string]?.field ?? key;
  const taken = new Set(Reflect.ownKeys(merged).map(columnOf));
  const displaced: Conditions[] = [];
  for (const key of Reflect.ownKeys(more)) {
    if (taken.has(columnOf(key))) {
      displaced.push({ [key]: more[key] });
    } else {
      merged[key] = more[key];
    }
  }
  if (displaced.length > 0) {
    merged[AND] = [...(AND in merged ? [{ [AND]: merged[AND] }] : []), ...displaced];
  }
  return merged;
}

/** Whether the conditions have raw SQL with an OR that no parentheses enclose. */
export function hasLooseOr(model: AnyModel, where: WhereOptions | undefined): boolean {
  return rawTexts(model, where).some((text) => {
    let depth = 0;
    for (const [token] of text.matchAll(/'[^']*'|[()]|\bx?or\b/gi)) {
      if (token === '(' || token === ')') {
        depth += token === '(' ? 1 : -1;
      } else if (depth === 0 && !token.startsWith("'")) {
        return true;
      }
    }
    return false;
  });
}

/** Whether conditions or an order could refer to an included model: by `$name$`, by `Op.col`, or in raw SQL. */
export function mayNameInclude(part: unknown): boolean {
  if (Array.isArray(part)) {
    return part.some(mayNameInclude);
  }
  if (typeof part === 'function') {
    return true;
  }
  if (typeof part !== 'object' || part === null || part instanceof Date) {
    return false;
  }
  if (!isPlain(part)) {
    return true;
  }
  const isReference = (key: string | symbol): boolean =>
    key === Symbol.for('col') || String(key).startsWith('$');
  return Reflect.ownKeys(part).some((key) => isReference(key) || mayNameInclude(part[key]));
}
