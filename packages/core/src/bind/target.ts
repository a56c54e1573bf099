import { quote, Refusal } from '../errors.js';
import type { Field } from '../resource/field.js';
import type { Operand, Path } from '../syntax/ast.js';
import { printOperand } from '../syntax/print.js';
import type { Hop, Subject } from './plan.js';

/** A path that ends at a value. */
export interface ValueTarget {
  /** The relations that lead to the row with the value. */
  readonly hops: readonly Hop[];
  /** The value, as read from that row. */
  readonly subject: Subject;
  /** The field whose `operators` and `paths` apply. Undefined for a count or a group's column. */
  readonly field: Field | undefined;
  /** The way from the top of a JSON field, with `*` for an element. */
  readonly inside: Path;
}

/** A path that ends at a relation, which is the last of its hops. */
export interface RelationTarget {
  readonly hops: readonly Hop[];
  readonly subject?: undefined;
}

/** What a path in a request refers to. */
export type Target = ValueTarget | RelationTarget;

/** The target of a value that is no field, such as a count or a group's column. */
export function derivedTarget(subject: Subject, hops: readonly Hop[] = []): ValueTarget {
  return { hops, subject, field: undefined, inside: [] };
}

/** Whether following the hops from one row can reach several. */
export function hasToMany(hops: readonly Hop[]): boolean {
  return hops.some((hop) => hop.relation.many);
}

/** Returns the target, or throws a `Refusal` if it is a relation. */
export function valueTarget(target: Target, operand: Operand): ValueTarget {
  if (target.subject === undefined) {
    const message = `${quote(printOperand(operand))} is a relation. Name one of its fields.`;
    throw new Refusal('operator_not_allowed', message);
  }
  return target;
}

/** Returns the target, or throws a `Refusal` unless it has one value for each row. */
export function singleTarget(target: Target, operand: Operand): ValueTarget {
  const value = valueTarget(target, operand);
  if (hasToMany(value.hops)) {
    const message = `${quote(printOperand(operand))} has many values for one row.`;
    throw new Refusal('ambiguous_quantifier', message);
  }
  return value;
}

/** A subject at the far end of to-one hops, as read from the row where they start. */
export function relatedValue(hops: readonly Hop[], subject: Subject): Subject {
  if (hops.length === 0) {
    return subject;
  }
  // The size stays outermost, so that `count(album.tags)` is 0 and not null without an album.
  if (subject.kind === 'size') {
    return { ...subject, of: relatedValue(hops, subject.of) };
  }
  let value: Subject = subject;
  for (const hop of hops.toReversed()) {
    value = { kind: 'related', type: { ...value.type, nullable: true }, hop, of: value };
  }
  return value;
}
