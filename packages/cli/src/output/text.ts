const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** What a terminal acts on: control codes, line separators and the marks that reorder text. */
const TERMINAL_CONTROL = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

function unicodeEscape(char: string): string {
  return `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/**
 * Text on one line, with its control characters written as escapes. A stored `ESC [2J` would
 * otherwise clear the screen of whoever prints the row.
 */
export function inert(text: string): string {
  return text.replace(TERMINAL_CONTROL, (char) => SHORT_ESCAPES[char] ?? unicodeEscape(char));
}

/**
 * JSON that is safe to print, indented by two spaces by default. `JSON.stringify` leaves controls
 * such as U+009B as they are, and a terminal acts on them. Escaping does not change the value.
 */
export function inertJson(value: unknown, indent = 2): string {
  return JSON.stringify(value, null, indent).replace(TERMINAL_CONTROL, (char) =>
    char === '\n' ? char : unicodeEscape(char),
  );
}

/** Writes a result, and a line break, to standard output. */
export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** Writes a line that is not the result to standard error, so that the result can be piped. */
export function note(line: string): void {
  process.stderr.write(`filterspec: ${inert(line)}\n`);
}
