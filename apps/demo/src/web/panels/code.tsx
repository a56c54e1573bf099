import type { JSX } from 'preact';

const PIECE =
  /('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")|`[^`]*`|\b(\d[\d.]*)\b|\b(import|from|type|typeof|const|await|true|false|null|[A-Z]{2,})\b|\w+|[^\w'"`]+|./gs;

/** Coloured text. It takes the focus so that the keyboard can scroll it. */
export function Code({ label, text }: { label: string; text: string }): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls
    <section class="code" aria-label={label} tabIndex={0}>
      <pre>
        {[...text.matchAll(PIECE)].map(({ 0: piece, 1: string, 2: number, 3: keyword, index }) => {
          const kind = string ? 'string' : number ? 'number' : keyword && 'keyword';
          return kind ? (
            <span key={index} class={kind}>
              {piece}
            </span>
          ) : (
            piece
          );
        })}
      </pre>
    </section>
  );
}
