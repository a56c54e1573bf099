import type { Place } from '@filterspec/core';
import { type Origin, placeOf, type Token } from './origin.js';

interface Parts {
  readonly origin: Origin;
  readonly path?: readonly Token[];
  readonly operator?: Token;
  readonly values?: readonly Token<unknown>[];
}

/** Where in the user's own input each node of the translated query came from. */
export class Places {
  private readonly parts = new Map<object, Parts>();

  add<Node extends object>(node: Node, parts: Parts): Node {
    this.parts.set(node, parts);
    return node;
  }

  find(node: object, pointer: readonly (string | number)[]): Place | undefined {
    const parts = this.parts.get(node);
    return parts && placeOf(partAt(parts, pointer) ?? parts.origin);
  }
}

function partAt(
  { path = [], operator, values = [] }: Parts,
  pointer: readonly (string | number)[],
): Origin | undefined {
  const [member, last] = [pointer[0], pointer.at(-1)];
  if (member === undefined) {
    return undefined;
  }
  if (member === 'op' || member === 'name') {
    return operator?.origin;
  }
  const tokens = member === 'value' || member === 'values' || member === 'args' ? values : path;
  return (typeof last === 'number' ? tokens[last]?.origin : undefined) ?? originOf(tokens);
}

export function originOf(tokens: readonly Token<unknown>[]): Origin | undefined {
  const [first, last] = [tokens[0]?.origin, tokens.at(-1)?.origin];
  return first && first.source === last?.source ? { ...first, end: last.end } : first;
}
