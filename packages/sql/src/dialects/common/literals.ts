/**
 * The characters that a string literal must not hold as they are: quotes, backslashes and controls,
 * and the marks by which some ORM finds a placeholder (`$1`, `:name`, `?`) or a property (`a.b`).
 */
export const NEEDS_ENCODING = /['"`\\$:?.\p{Cc}]/u;

/** The UTF-8 bytes of a text, as hex digits. */
export function hexOf(text: string): string {
  return Buffer.from(text, 'utf8').toString('hex');
}
