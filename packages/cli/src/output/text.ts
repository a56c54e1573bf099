const NAMED: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** What a terminal acts on: control codes, line separators and the marks that reorder text. */
const ACTIVE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

function unicodeEscape(char: string): string {
  return `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** One line that a terminal shows and does not act on. */
export function inert(text: string): string {
  return text.replace(ACTIVE, (char) => NAMED[char] ?? unicodeEscape(char));
}

/** `JSON.stringify` leaves C1 controls as they are. Escaping them does not change the value. */
export function inertJson(value: unknown, indent = 2): string {
  return JSON.stringify(value, null, indent).replace(ACTIVE, (char) =>
    char === '\n' ? char : unicodeEscape(char),
  );
}

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** For everything that is not the result, so that the result can be piped. */
export function note(line: string): void {
  process.stderr.write(`filterspec: ${inert(line)}\n`);
}
