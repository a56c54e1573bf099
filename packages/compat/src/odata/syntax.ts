// The nodes that grammar.peggy makes.
import type { ComparisonOperator, Value } from '@filterspec/core';
import type { Origin, Token } from '../common/origin.js';

/** What a node of each type has besides `type` and `origin`. */
interface Members {
  literal: { value: Value };
  /** `('a','b')`, after `in`. */
  list: { items: readonly Node<'literal'>[] };
  /** A property path: `Album/Title`. */
  member: { path: readonly Token[] };
  /** The `*` of `$select`. */
  star: object;
  logic: { op: 'and' | 'or'; args: readonly Node[] };
  not: { arg: Node };
  compare: { operator: Token<ComparisonOperator | 'in'>; left: Node; right: Node };
  /** `contains(Name,'x')`. */
  call: { operator: Token<'contains' | 'startswith' | 'endswith'>; args: readonly Node[] };
  /** `Tracks/any(t: t/Price gt 1)`. `Tracks/any()` has no variable and no body. */
  lambda: {
    operator: Token<'any' | 'all'>;
    path: readonly Token[];
    variable?: string;
    body?: Node;
  };
}

/** A node of any type or, as in `Node<'literal'>`, of the one named. */
export type Node<Type extends keyof Members = keyof Members> = {
  [Each in Type]: Readonly<{ type: Each; origin: Origin } & Members[Each]>;
}[Type];

/** One term of `$orderby`. */
export interface OrderItem {
  readonly by: Node;
  readonly descending: boolean;
}
