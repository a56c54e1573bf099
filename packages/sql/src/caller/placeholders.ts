import type { CallerQuery } from './outline.js';
import { allTokens, type TextRange } from './tokens.js';

/** A mark such as `?`, `:name` or `$1`, outside any string, name or comment. */
export interface Placeholder extends TextRange {
  readonly text: string;
}

/** The marks that an ORM may replace by a value, in the order of the text. */
export function placeholdersIn({ tokens }: CallerQuery): Placeholder[] {
  return allTokens(tokens).filter(({ kind }) => kind === 'parameter');
}
