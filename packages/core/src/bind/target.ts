import { quote, Refusal } from '../errors.js';
import type { Field } from '../resource/field.js';
import type { Operand, Path } from '../syntax/ast.js';
import { printOperand } from '../syntax/print.js';
import type { Hop, Subject } from './plan.js';

/** A path that ends at a value. */
export interface ValueTarget {
  readonly hops: readonly Hop[];
  readonly subject: Subject;
  /** Whose operators apply. Undefined for a count or a group's column. */
  readonly field: Field | undefined;
  /** The way from the top of a JSON field, with `*` for an element. */
  readonly inside: Path;
}

/** A path that ends at a relation, which is the last of its hops. */
export interface RelationTarget {
  readonly hops: readonly Hop[];
  readonly subject?: undefined;
}

export type Target = ValueTarget | RelationTarget;

/** The one value that a path gives for each row, as sorting and grouping need. */
export function singleValue(target: Target, operand: Operand): Subject {
  const text = (): string => quote(printOperand(operand));
  if (target.subject === undefined) {
    throw new Refusal('operator_not_allowed', `${text()} is a relation. Name one of its fields.`);
  }
  if (target.hops.some((hop) => hop.relation.many)) {
    throw new Refusal('ambiguous_quantifier', `${text()} has many values for one row.`);
  }
  return relatedValue(target.hops, target.subject);
}

export function relatedValue(hops: readonly Hop[], subject: Subject): Subject {
  if (hops.length === 0) {
    return subject;
  }
  if (subject.kind === 'size') {
    return { ...subject, of: relatedValue(hops, subject.of) };
  }
  return hops.reduceRight<Subject>(
    (of, hop) => ({ kind: 'related', type: { ...of.type, nullable: true }, hop, of }),
    subject,
  );
}
