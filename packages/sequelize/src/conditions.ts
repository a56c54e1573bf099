// Reads and combines `where` options. Sequelize puts no parentheses around raw SQL, so a literal
// `a OR b` beside a condition `c` would mean `a OR (b AND c)`.
import type { WhereOptions } from 'sequelize';
import { type AnyModel, utilitiesOf } from './internals.js';

/** A `where` object. Its keys are attribute names and operators. */
export type Conditions = Record<string | symbol, unknown>;

// Sequelize's operators are registered symbols, so they are the same in every copy of it.
/** Sequelize's `Op.and`. */
export const AND: unique symbol = Symbol.for('and');
/** Sequelize's `Op.or`. */
export const OR: unique symbol = Symbol.for('or');
const COL: unique symbol = Symbol.for('col');

/** Whether this is an object literal, and not one of Sequelize's classes. */
export function isPlain(part: unknown): part is Conditions {
  return (
    typeof part === 'object' &&
    part !== null &&
    [Object.prototype, null].includes(Object.getPrototypeOf(part))
  );
}

/**
 * The text of each literal in the conditions that Sequelize writes without parentheses. That
 * leaves out a function's arguments and the members of an `Op.or`.
 */
export function rawTexts(model: AnyModel, part: unknown): string[] {
  if (typeof part !== 'object' || part === null) {
    return [];
  }
  const { Literal, Where } = utilitiesOf(model);
  if (part instanceof Literal) {
    return [String(part.val)];
  }
  const textsIn = (children: readonly unknown[]): string[] =>
    children.flatMap((child) => rawTexts(model, child));
  if (part instanceof Where) {
    return textsIn([part.attribute, part.logic]);
  }
  if (Array.isArray(part)) {
    return textsIn(part);
  }
  if (!isPlain(part)) {
    return [];
  }
  const isOrGroup = (key: string | symbol): boolean =>
    key === OR && (Array.isArray(part[key]) || isPlain(part[key]));
  const ungroupedKeys = Reflect.ownKeys(part).filter((key) => !isOrGroup(key));
  return textsIn(ungroupedKeys.map((key) => part[key]));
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
    // Sequelize writes parentheses around a list or an object that stands under an operator.
    if (typeof key === 'string') {
      conditions[key] = { [AND]: [part] };
    } else if (!Array.isArray(part) && !isPlain(part)) {
      conditions[key] = [part];
    }
  }
  return conditions;
}

/**
 * Conditions that hold when both do. Each keeps its key unless that is taken, since a hook may
 * look for `where.tenantId`. The others move under `Op.and`.
 */
export function bothOf(
  model: AnyModel,
  first: WhereOptions | undefined,
  second: WhereOptions | undefined,
): Conditions {
  const merged = bracketed(model, first);
  const more = bracketed(model, second);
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
  if (displaced.length === 0) {
    return merged;
  }
  if (AND in merged) {
    displaced.unshift({ [AND]: merged[AND] });
  }
  merged[AND] = displaced;
  return merged;
}

/** Whether the conditions have raw SQL with an OR that no parentheses enclose. */
export function hasLooseOr(model: AnyModel, where: WhereOptions | undefined): boolean {
  return rawTexts(model, where).some(hasTopLevelOr);
}

/** Strings are matched too, so that an OR or a parenthesis inside one is skipped. */
const STRING_PARENTHESIS_OR_OR = /'[^']*'|[()]|\bx?or\b/gi;

function hasTopLevelOr(text: string): boolean {
  let depth = 0;
  for (const [token] of text.matchAll(STRING_PARENTHESIS_OR_OR)) {
    const isString = token.startsWith("'");
    if (token === '(') {
      depth++;
    } else if (token === ')') {
      depth--;
    } else if (depth === 0 && !isString) {
      return true;
    }
  }
  return false;
}

/**
 * Whether conditions or an order could refer to an included model: by `$album.title$`, by `Op.col`,
 * by the model's class, or in raw SQL.
 */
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
  const isReference = (key: string | symbol): boolean => key === COL || String(key).startsWith('$');
  return Reflect.ownKeys(part).some((key) => isReference(key) || mayNameInclude(part[key]));
}
