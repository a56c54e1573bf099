// How the printer spells a name, as a type.

/** The characters of a text, as a union. */
type Characters<Text, Found = never> = Text extends `${infer Head}${infer Rest}`
  ? Characters<Rest, Found | Head>
  : Found;

type Letter = Characters<'abcdefghijklmnopqrstuvwxyz_'>;
type Digit = Characters<'0123456789'>;

/** A backtick inside a quoted name is written twice. */
type Doubled<Name extends string> = Name extends `${infer Head}\`${infer Rest}`
  ? `${Head}\`\`${Doubled<Rest>}`
  : Name;

type InBackticks<Text extends string> = `\`${Text}\``;

/**
 * A name as canonical text has it. It is in backticks if it is empty, starts with a digit, is a
 * keyword, or has any character other than an ASCII letter, a digit or `_`.
 */
export type Spelled<Name extends string> = Name extends '' | `${Digit}${string}`
  ? InBackticks<Doubled<Name>>
  : Lowercase<Name> extends 'not' | 'true' | 'false'
    ? InBackticks<Name>
    : [Characters<Name>] extends [Letter | Uppercase<Letter> | Digit]
      ? Name
      : InBackticks<Doubled<Name>>;
