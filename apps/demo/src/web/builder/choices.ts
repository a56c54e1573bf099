// The fields and operators that the visual builder offers.
import type { Operand } from '@filterspec/core';
import type { FieldDescription } from '@filterspec/http';
import { COUNT, follow, placesOf, type Scope } from '../schema.js';

/** An option in a rule's list of fields. */
export interface FieldChoice {
  readonly text: string;
  readonly operand: Operand;
  readonly field: FieldDescription;
}

/** An option in a rule's list of operators. */
export interface OperatorChoice {
  readonly label: string;
  readonly op: string;
  readonly not?: true;
  /** `null` is a comparison with null, which shows no input. */
  readonly takes: 'nothing' | 'null' | 'one' | 'two' | 'list';
}

/** How many values an operator needs. A list may have more. */
export const VALUES_NEEDED: Readonly<Record<OperatorChoice['takes'], number>> = {
  nothing: 0,
  null: 0,
  one: 1,
  two: 2,
  list: 1,
};

const OPERATORS: readonly OperatorChoice[] = [
  { label: 'is', op: 'eq', takes: 'one' },
  { label: 'is not', op: 'ne', takes: 'one' },
  { label: '<', op: 'lt', takes: 'one' },
  { label: '≤', op: 'le', takes: 'one' },
  { label: '>', op: 'gt', takes: 'one' },
  { label: '≥', op: 'ge', takes: 'one' },
  { label: 'is between', op: 'between', takes: 'two' },
  { label: 'is one of', op: 'in', takes: 'list' },
  { label: 'is none of', op: 'in', not: true, takes: 'list' },
  { label: 'contains', op: 'icontains', takes: 'one' },
  { label: 'does not contain', op: 'icontains', not: true, takes: 'one' },
  { label: 'contains exactly', op: 'contains', takes: 'one' },
  { label: 'starts with', op: 'istartswith', takes: 'one' },
  { label: 'ends with', op: 'iendswith', takes: 'one' },
  { label: 'has', op: 'has', takes: 'one' },
  { label: 'has any of', op: 'has_any', takes: 'list' },
  { label: 'has all of', op: 'has_all', takes: 'list' },
  { label: 'has only', op: 'within', takes: 'list' },
  { label: 'is null', op: 'eq', takes: 'null' },
  { label: 'is not null', op: 'ne', takes: 'null' },
  { label: 'is missing', op: 'missing', takes: 'nothing' },
];

/** A to-one relation, described as a field that can only be tested for null. */
const TO_ONE_RELATION: FieldDescription = { ...COUNT, nullable: true, operators: [] };

/** The operators to offer for a field. */
export function operatorsOf({ type, operators, nullable }: FieldDescription): OperatorChoice[] {
  return OPERATORS.filter(({ op, takes }) => {
    if (takes === 'null') {
      return nullable;
    }
    // An array has `eq` and `ne` only for the null tests.
    if (type === 'array' && (op === 'eq' || op === 'ne')) {
      return false;
    }
    return operators.includes(op);
  });
}

/** The scope's own fields, those one to-one relation away, and counts of to-many relations. */
export function fieldsOf(scope: Scope, through: readonly string[] = []): FieldChoice[] {
  const isRelated = through.length > 0;
  const choices = placesOf(scope).map((field): FieldChoice => {
    const operand = [...through, ...field.name.split('.')];
    // Any field reads as null if there is no related row.
    const nullable = field.nullable || isRelated;
    return { text: operand.join('.'), operand, field: { ...field, nullable } };
  });
  for (const { name, many } of scope.resource.relations) {
    const path = [...through, name];
    if (many) {
      const operand: Operand = { fn: 'count', field: path };
      choices.push({ text: `count(${path.join('.')})`, operand, field: COUNT });
    } else if (!isRelated) {
      choices.push({ text: name, operand: path, field: TO_ONE_RELATION });
      choices.push(...fieldsOf(follow(scope, path).scope, path));
    }
  }
  return choices;
}
