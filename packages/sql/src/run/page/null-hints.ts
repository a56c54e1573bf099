// What earlier pages showed of a field's nulls. It only chooses which statement to try first, and
// each result is checked, so a hint that has become false costs time and nothing else.
import type { Field } from '@filterspec/core';
import type { SortKey } from '@filterspec/core/backend';

const hints = new WeakMap<Field, 'none' | 'some'>();

/** Whether the key's field was seen to have nulls, or looked for them in vain, or neither. */
export function nullsOf({ subject }: SortKey): 'none' | 'some' | undefined {
  return subject.kind === 'field' ? hints.get(subject.type) : undefined;
}

/** Keeps a finding. Nulls that were seen once are expected from then on. */
export function noteNulls({ subject }: SortKey, found: 'none' | 'some'): void {
  if (subject.kind === 'field' && hints.get(subject.type) !== 'some') {
    hints.set(subject.type, found);
  }
}
