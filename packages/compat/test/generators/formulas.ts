import fc from 'fast-check';
import { pick } from './conditions.js';

export interface Sample {
  readonly params: [string, string][];
  readonly sql: string;
}

export interface Text {
  readonly text: string;
  readonly sql: string;
}

export const WORDS = { and: ' and ', or: ' or ', not: 'not ' };

/** Chains with no more parentheses than chance gives them. */
export function formulas(
  leaf: fc.Arbitrary<Text>,
  words: { and: string; or: string; not?: string; leftToRight?: boolean },
) {
  const chain = (term: fc.Arbitrary<Text>) =>
    fc
      .tuple(term, fc.array(fc.tuple(pick('and', 'or'), term), { maxLength: 2 }))
      .map(([head, links]) =>
        links.reduce(
          (left, [op, right]) => ({
            text: left.text + words[op] + right.text,
            sql: `${words.leftToRight ? `(${left.sql})` : left.sql} ${op} ${right.sql}`,
          }),
          head,
        ),
      );
  const group = (inner: fc.Arbitrary<Text>) =>
    fc.tuple(inner, fc.boolean()).map(([{ text, sql }, not]) => {
      const negated = not && words.not !== undefined;
      return {
        text: `${negated ? words.not : ''}(${text})`,
        sql: `${negated ? 'NOT ' : ''}(${sql})`,
      };
    });
  const level = (depth: number): fc.Arbitrary<Text> =>
    chain(depth === 0 ? leaf : fc.oneof(leaf, group(leaf), group(level(depth - 1))));
  return fc.oneof(leaf, group(leaf), level(1), level(3));
}

export const inParam = (param: string, formula: fc.Arbitrary<Text>): fc.Arbitrary<Sample> =>
  formula.map(({ text, sql }) => ({ params: [[param, text]], sql }));

export const joinSql = (parts: { sql: string }[], op: string) =>
  parts.map(({ sql }) => `(${sql})`).join(` ${op} `) || '1 = 1';
