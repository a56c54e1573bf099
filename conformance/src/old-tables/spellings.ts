// Spellings that several engines share.
import { atOffset, fractionOf, microsecondsOf, toSeconds } from '../property/instants.js';

/** A document as the text of its JSON. */
export function asJson(document: unknown): string[] {
  return [JSON.stringify(document)];
}

/** A boolean as a number. */
export function booleanNumbers(truth: boolean): number[] {
  return truth ? [1, 2, -1] : [0];
}

/** A boolean as a text. */
export function booleanTexts(truth: boolean): string[] {
  return truth ? ['t', 'true', 'TRUE', '1'] : ['f', 'false', 'False', '0'];
}

/** A uuid as a text. */
export function uuidTexts(uuid: string): string[] {
  const dashless = uuid.replaceAll('-', '');
  const mixed = uuid.slice(0, 18).toUpperCase() + uuid.slice(18);
  return [uuid, uuid.toUpperCase(), dashless, dashless.toUpperCase(), mixed];
}

/** A uuid as its 16 bytes. */
export function uuidBytes(uuid: string): Buffer[] {
  return [Buffer.from(uuid.replaceAll('-', ''), 'hex')];
}

/** An instant in UTC, as `2024-03-10 07:00:00.123456`. */
export function wallText(instant: string): string[] {
  return [`${toSeconds(instant)}.${fractionOf(instant)}`];
}

/** An instant in each kind of ISO 8601 text. */
export function instantTexts(instant: string): string[] {
  const texts = [
    ...wallText(instant),
    instant,
    atOffset(instant, '+0530', 5.5),
    atOffset(instant, '-10', -10),
    atOffset(instant, ' +14:00', 14).replace('T', ' '),
  ];
  if (fractionOf(instant) !== '000000') {
    return texts;
  }
  const shortened = [toSeconds(instant), atOffset(instant, '+0200', 2).replace('.000000', '')];
  return [...texts, ...shortened];
}

/** An instant as milliseconds since 1970, with its microseconds as a fraction. */
export function epochMillis(instant: string): number {
  return Date.parse(instant) + microsecondsOf(instant) / 1000;
}

/** A time of day with and without its leading zero, its seconds and its fraction. */
export function timeTexts(time: string): string[] {
  const padded = time.includes('.') ? `${time}0`.slice(0, 15) : `${time}.000`;
  const isPlain = /^\d\d:/.test(time);
  if (!isPlain) {
    return [time];
  }
  return [time, padded, time.replace(/^0/, ''), time.replace(/:00$/, ''), `2000-01-01 ${padded}`];
}

/** A list with commas between its items. */
export function commaSeparated(items: readonly unknown[]): string[] {
  return [items.join(',')];
}

/** A text as its UTF-8 bytes. */
export function utf8Bytes(text: string): Buffer[] {
  return [Buffer.from(text)];
}

/** A number as its numeral. */
export function numerals(number: unknown): string[] {
  return [String(number)];
}

/** What no type but a string can read. */
export const WORDS: readonly string[] = ['', 'n/a', '12 pages', '2024-02-30', '25:61'];
