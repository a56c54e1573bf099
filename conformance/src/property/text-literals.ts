import type { TextOperator } from '@filterspec/core';
import fc from 'fast-check';
import { mostlyFrom } from './choices.js';
import * as values from './values.js';

const recased = (char: string, choice: number): string => {
  const other = choice % 2 === 0 ? char.toUpperCase() : char.toLowerCase();
  return [...other].length === 1 ? other : char;
};

/** Writes one character of a sample into a pattern, by a number from 0 to 9. */
const WRITERS = {
  like: (char: string, choice: number): string =>
    choice === 9 ? '%' : choice === 8 ? '_' : char.replace(/[%_\\]/, '\\$&'),
  matches(char: string, choice: number): string {
    const literal = char === '$' ? '[$]' : char.replace(/[()*+\-.?[\\\]^{|}]/, '\\$&');
    return [
      literal,
      literal,
      literal,
      `${literal}+`,
      `${literal}?`,
      `(${literal}|b){1,2}`,
      '[^a]',
      '\\p{Ll}',
      '.',
      '.*',
    ][choice] as string;
  },
};

export function textLiteral(op: TextOperator, data: readonly unknown[]): fc.Arbitrary<string> {
  const samples = mostlyFrom(
    data.filter((value) => typeof value === 'string'),
    values.text,
  );
  const choices = fc.array(fc.nat(9), { minLength: 8, maxLength: 8 });
  return fc.tuple(samples, fc.nat(3), fc.nat(3), choices).map(([sample, skip, keep, choice]) => {
    const all = [...sample].map((char, i) =>
      op.startsWith('i') ? recased(char, choice[i % 8] as number) : char,
    );
    if (op === 'ieq') {
      return all.join('');
    }
    if (op.endsWith('startswith')) {
      return all.slice(0, keep + 1).join('');
    }
    if (op.endsWith('endswith')) {
      return all.slice(-keep - 1).join('');
    }
    if (op.endsWith('contains')) {
      return all
        .slice(skip % (all.length || 1))
        .slice(0, keep + 1)
        .join('');
    }
    const [write, run] = op === 'matches' ? [WRITERS.matches, '.*'] : [WRITERS.like, '%'];
    const kept = all.slice(0, skip === 0 ? 8 : keep + 1);
    return (
      (skip === 3 ? run : '') +
      kept.map((char, i) => write(char, choice[i] as number)).join('') +
      (kept.length < all.length ? run : '')
    );
  });
}
