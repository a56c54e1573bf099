// The nodes that the grammar makes.
import type { ComparisonOperator, Value } from '@filterspec/core';
import type { Origin, Token } from '../common/origin.js';

interface Members {
  literal: { value: Value };
  list: { items: readonly Node<'literal'>[] };
  member: { path: readonly Token[] };
  star: object;
  logic: { op: 'and' | 'or'; args: readonly Node[] };
  not: { arg: Node };
  compare: { operator: Token<ComparisonOperator | 'in'>; left: Node; right: Node };
  call: { operator: Token<'contains' | 'startswith' | 'endswith'>; args: readonly Node[] };
  lambda: {
    operator: Token<'any' | 'all'>;
    path: readonly Token[];
    variable?: string;
    body?: Node;
  };
}

export type Node<Type extends keyof Members = keyof Members> = {
  [Each in Type]: Readonly<{ type: Each; origin: Origin } & Members[Each]>;
}[Type];

export interface OrderItem {
  readonly by: Node;
  readonly descending: boolean;
}
