import type { Place } from '@filterspec/core';
import { type Origin, originOf, placeOf, type Token } from './origin.js';

/** Where a node came from as a whole, and where each of its parts did. */
interface Parts {
  readonly origin: Origin;
  readonly path?: readonly Token[];
  readonly operator?: Token;
  readonly values?: readonly Token<unknown>[];
}

/** The way to a part of an AST node: `['values', 2]` is the third value of its list. */
type Pointer = readonly (string | number)[];

/** Where in the user's own input each node of the translated query came from. */
export class Places {
  private readonly parts = new Map<object, Parts>();

  /** Records the node's origin, and returns the node. */
  add<Node extends object>(node: Node, parts: Parts): Node {
    this.parts.set(node, parts);
    return node;
  }

  /** The place of the part that `pointer` names, or else of the whole node. */
  find(node: object, pointer: Pointer): Place | undefined {
    const parts = this.parts.get(node);
    if (parts === undefined) {
      return undefined;
    }
    return placeOf(partAt(parts, pointer) ?? parts.origin);
  }
}

function partAt({ path = [], operator, values = [] }: Parts, pointer: Pointer): Origin | undefined {
  switch (pointer[0]) {
    case undefined:
      return undefined;
    case 'op':
    case 'name':
      return operator?.origin;
    case 'value':
    case 'values':
    case 'args':
      return itemAt(values, pointer);
    default:
      return itemAt(path, pointer);
  }
}

/** The origin of one token if the pointer ends in its index, or else of all of them. */
function itemAt(tokens: readonly Token<unknown>[], pointer: Pointer): Origin | undefined {
  const index = pointer.at(-1);
  const item = typeof index === 'number' ? tokens[index] : undefined;
  return item?.origin ?? originOf(tokens);
}
