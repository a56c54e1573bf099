// A guard reads a converted column through its conversion. Where a model or the CLI chose that
// conversion, the guard may have been written for the bare column, and must hold for that too.
import type { Condition, Leaf, Subject } from '@filterspec/core/backend';
import type { Dialect } from '../dialects/dialect.js';
import { joinsOf } from '../dialects/joins.js';

/** The condition, with the bare column in place of each field whose storage was inferred. */
export function onBareColumns(dialect: Dialect, condition: Condition): Condition {
  switch (condition.kind) {
    case 'constant':
      return condition;
    case 'and':
    case 'or':
      return { ...condition, args: condition.args.map((arg) => onBareColumns(dialect, arg)) };
    case 'not':
      return { ...condition, arg: onBareColumns(dialect, condition.arg) };
    case 'exists':
      return { ...condition, where: onBareColumns(dialect, condition.where) };
    default: {
      const subject = bareSubject(condition.subject);
      if (subject === undefined || !canTestBare(dialect, condition)) {
        return condition;
      }
      return { ...condition, subject };
    }
  }
}

function bareSubject(subject: Subject): Subject | undefined {
  if (subject.kind === 'size') {
    const of = bareSubject(subject.of);
    return of && { ...subject, of };
  }
  if (subject.kind === 'field' && subject.type.withoutStorage !== undefined) {
    return { ...subject, type: subject.type.withoutStorage };
  }
  return undefined;
}

/** PostgreSQL compares text with a time or an address as text, and fails `text = 7`. */
function canTestBare(dialect: Dialect, { kind, subject }: Leaf): boolean {
  if (joinsOf(dialect).strictTypes === undefined || kind === 'null') {
    return true;
  }
  const { type, storage } = subject.type;
  const takesText = type === 'date' || type === 'datetime' || type === 'inet';
  return takesText && storage === 'varchar' && kind !== 'network';
}
