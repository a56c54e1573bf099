// PostgreSQL fails a statement for a text that a column cannot hold. The lowering foresees that
// wherever it costs no index, and this file deals with the rest.
import type { ValueType } from '@filterspec/core';
import {
  type Condition,
  filterError,
  type Leaf,
  type Param,
  type Plan,
  type Subject,
} from '@filterspec/core/backend';
import type { Rejection } from '../dialects/jobs/rejections.js';
import { storedForm } from '../field-types/common.js';
import type { Session } from './session.js';

/** A text that a statement may send for a field. */
interface Sent {
  readonly field: string;
  readonly type: ValueType;
  /** As the request has it, which for an enum is a member's name. */
  readonly text: string;
  readonly param: Param;
}

/**
 * Calls `run`, and once more with a wary dialect if an enum type lacks a label of the resource.
 * Where no answer can be had, the request is refused by the field's name.
 */
export async function despiteRejectedTexts<Result>(
  session: Session,
  plan: Plan,
  run: (session: Session) => Promise<Result>,
): Promise<Result> {
  const { rejections } = session.dialect;
  if (rejections === undefined) {
    return run(session);
  }
  const explained = (error: unknown): unknown => {
    const rejection = rejections.of(error);
    return (rejection && refusalOf(plan, rejection)) ?? error;
  };
  try {
    return await run(session);
  } catch (error) {
    if (rejections.of(error)?.lacked !== 'label') {
      throw explained(error);
    }
    try {
      return await run({ ...session, dialect: rejections.wary(session.dialect) });
    } catch (next) {
      throw explained(rejections.isAftermath(next) ? error : next);
    }
  }
}

/** Undefined if the request is not the cause, as when the caller's own query is. */
function refusalOf(plan: Plan, { lacked, isAbout }: Rejection): Error | undefined {
  const isSuspect = ({ type, text }: Sent): boolean => {
    const isReadByColumn = type.type === 'enum' || type.collation === 'database';
    return (lacked === 'character' || isReadByColumn) && isAbout(String(storedForm(type, text)));
  };
  const sent = sentBy(plan).find(isSuspect);
  if (sent === undefined) {
    return undefined;
  }
  const message = `The column of "${sent.field}" cannot hold ${JSON.stringify(sent.text)}.`;
  return filterError('unsupported', message, plan.placeOf(sent.param));
}

function sentBy({ where, grouping, order, cursor }: Plan): Sent[] {
  const sent = sentIn(where, 'filter');
  if (grouping !== undefined) {
    const labels = [...grouping.keys, ...grouping.aggregates].map(({ label }) => label);
    sent.push(...sentIn(grouping.having, 'having', labels));
  }
  if (cursor === undefined) {
    return sent;
  }
  for (const [index, { label, subject }] of order.entries()) {
    // A cursor over an enum lists the members that come after it.
    const members = [...(subject.type.members?.keys() ?? [])];
    const values = [cursor.position[index], ...members];
    sent.push(...textsFor(label, subject.type, values, cursor.backwards ? 'before' : 'after'));
  }
  return sent;
}

/** `labels` are those of a group's columns. */
function sentIn(condition: Condition, param: Param, labels: readonly string[] = []): Sent[] {
  switch (condition.kind) {
    case 'constant':
      return [];
    case 'and':
    case 'or':
      return condition.args.flatMap((arg) => sentIn(arg, param, labels));
    case 'not':
      return sentIn(condition.arg, param, labels);
    case 'exists':
      return sentIn(condition.where, param);
    default: {
      const { subject } = condition;
      const type = subject.type.items ?? subject.type;
      return textsFor(nameOf(subject, labels), type, valuesOf(condition), param);
    }
  }
}

function textsFor(
  field: string | undefined,
  type: ValueType,
  values: readonly unknown[],
  param: Param,
): Sent[] {
  if (field === undefined) {
    return [];
  }
  const texts = values.filter((item) => typeof item === 'string');
  return texts.map((text) => ({ field, type, text, param }));
}

function valuesOf(leaf: Leaf): readonly unknown[] {
  switch (leaf.kind) {
    case 'compare':
      return [leaf.value];
    case 'in':
    case 'has':
      return leaf.values;
    case 'like':
      return leaf.pattern;
    default:
      return [];
  }
}

function nameOf(subject: Subject, labels: readonly string[]): string | undefined {
  switch (subject.kind) {
    case 'field':
      return subject.type.name;
    case 'column':
      return labels[subject.index];
    case 'json':
    case 'related':
      return nameOf(subject.of, labels);
    default:
      return undefined;
  }
}
