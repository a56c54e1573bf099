import type { JSX } from 'preact';

const STRING = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/;
const NUMBER = /\b\d[\d.]*\b/;
/** Those of TypeScript and JSON, and any word in capitals for those of SQL. */
const KEYWORD = /\b(?:import|from|type|typeof|const|await|true|false|null|[A-Z]{2,})\b/;
/** A name in backticks and a word are each taken whole, so that no part of one is coloured. */
const PLAIN = /`[^`]*`|\w+|[^\w'"`]+|./;

const PIECE = new RegExp(
  [
    `(?<string>${STRING.source})`,
    `(?<number>${NUMBER.source})`,
    `(?<keyword>${KEYWORD.source})`,
    PLAIN.source,
  ].join('|'),
  'gs',
);

/** Each is a group of `PIECE`, and the class that colours it. */
const KINDS = ['string', 'number', 'keyword'];

function colour(match: RegExpExecArray): JSX.Element | string {
  const [piece] = match;
  const kind = KINDS.find((name) => match.groups?.[name]);
  if (kind === undefined) {
    return piece;
  }
  return (
    <span key={match.index} class={kind}>
      {piece}
    </span>
  );
}

/** Coloured text. It takes the focus so that the keyboard can scroll it. */
export function Code({ label, text }: { label: string; text: string }): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls
    <section class="code" aria-label={label} tabIndex={0}>
      <pre>{[...text.matchAll(PIECE)].map(colour)}</pre>
    </section>
  );
}
