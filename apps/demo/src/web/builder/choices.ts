// The fields and operators that the visual builder offers.
import type { Operand } from '@filterspec/core';
import type { FieldDescription } from '@filterspec/http';
import { COUNT, follow, placesOf, type Scope } from '../schema.js';

export interface FieldChoice {
  readonly text: string;
  readonly operand: Operand;
  readonly field: FieldDescription;
}

export interface OperatorChoice {
  readonly label: string;
  readonly op: string;
  readonly not?: true;
  /** `null` is a comparison with null, which shows no input. */
  readonly takes: 'nothing' | 'null' | 'one' | 'two' | 'list';
}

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

export function operatorsOf({ type, operators, nullable }: FieldDescription): OperatorChoice[] {
  return OPERATORS.filter(({ op, takes }) => {
    if (takes === 'null') {
      return nullable;
    }
    // An array equals nothing but null.
    return operators.includes(op) && !(type === 'array' && (op === 'eq' || op === 'ne'));
  });
}

/** The scope's own fields, those one to-one relation away, and counts of to-many relations. */
export function fieldsOf(scope: Scope, through: readonly string[] = []): FieldChoice[] {
  const own = placesOf(scope).map((field): FieldChoice => {
    const operand = [...through, ...field.name.split('.')];
    return {
      text: operand.join('.'),
      operand,
      field: { ...field, nullable: field.nullable || through.length > 0 },
    };
  });
  const related = scope.resource.relations.flatMap(({ name, many }): FieldChoice[] => {
    const path = [...through, name];
    if (many) {
      return [
        { text: `count(${path.join('.')})`, operand: { fn: 'count', field: path }, field: COUNT },
      ];
    }
    if (through.length > 0) {
      return [];
    }
    const itself = {
      text: name,
      operand: path,
      field: { ...COUNT, nullable: true, operators: [] },
    };
    return [itself, ...fieldsOf(follow(scope, path).scope, path)];
  });
  return [...own, ...related];
}
