import type { Dialect } from '../dialect.js';

/** An engine's error for a text that it was sent. */
export interface Rejection {
  /** What it lacks: a label of an enum type, a value of another type, or a character. */
  readonly lacked: 'label' | 'value' | 'character';
  /** Whether the error can be about this text. */
  isAbout(text: string): boolean;
}

/** For an engine that fails a whole statement for a text that a column cannot hold. */
export interface Rejections {
  /** Undefined for any other error. */
  of(error: unknown): Rejection | undefined;
  /** Whether an error says only that an earlier one has ended the transaction. */
  isAftermath(error: unknown): boolean;
  /** The dialect in a form that sends no label of an enum as it is. Its plans can be slower. */
  wary(dialect: Dialect): Dialect;
}
