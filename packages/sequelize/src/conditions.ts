import type { WhereOptions } from 'sequelize';
import { type AnyModel, connectionOf } from './internals.js';

/** Sequelize's operators are registered symbols, the same in every copy of it. */
export const AND: unique symbol = Symbol.for('and');

function isLiteral(part: unknown): part is { readonly val: string } {
  return typeof part === 'object' && part?.constructor?.name === 'Literal';
}

function isPlain(part: unknown): part is Record<string | symbol, unknown> {
  return typeof part === 'object' && part !== null && Object.getPrototypeOf(part) === Object.prototype;
}

/** The conditions as a plain object, with parentheses around each raw one. Sequelize adds none, so `a OR b` would leak. */
export function bracketed(model: AnyModel, where: WhereOptions | undefined): Record<string | symbol, unknown> {
  const { literal } = connectionOf(model).Sequelize;
  const bracket = (part: unknown): unknown => {
    if (isLiteral(part)) return literal(`(${part.val})`);
    if (Array.isArray(part)) return part.map(bracket);
    if (!isPlain(part)) return part;
    // Under an attribute, a literal is a value or an operand, unless it is the whole of it.
    const entries = Reflect.ownKeys(part).map((key) => [
      key,
      typeof key === 'symbol' || isLiteral(part[key]) ? bracket(part[key]) : part[key],
    ]);
    return Object.fromEntries(entries);
  };
  if (where === undefined || where === null) return {};
  return bracket(isPlain(where) ? where : { [AND]: [where] }) as Record<string | symbol, unknown>;
}

/** Whether the conditions have raw SQL with an OR that no parentheses enclose. */
export function hasLooseOr(part: unknown): boolean {
  if (Array.isArray(part)) return part.some(hasLooseOr);
  if (isPlain(part))
    return hasLooseOr(part[AND]) || Object.values(part).some((value) => isLiteral(value) && hasLooseOr(value));
  if (!isLiteral(part)) return false;
  let depth = 0;
  for (const [token] of String(part.val).matchAll(/'[^']*'|[()]|\bx?or\b/gi)) {
    if (token === '(' || token === ')') depth += token === '(' ? 1 : -1;
    else if (depth === 0 && !token.startsWith("'")) return true;
  }
  return false;
}
