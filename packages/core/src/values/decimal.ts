// Exact decimals, held as canonical text: no exponent, no plus sign, no needless zero.

/** Every way to write a number, such as `+1.`, `.5` and `1e-3`. */
export const NUMBER_SYNTAX = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

const CANONICAL = /^(?:0|-?[1-9]\d*|-?(?:0|[1-9]\d*)\.\d*[1-9])$/;

/**
 * Canonical but for trailing zeros, as a database prints `1.50` or `2.00` from a column with a
 * scale. The group is the canonical part.
 */
const PADDED = /^(-?[1-9]\d{0,30}(?:\.\d{0,30}[1-9](?=0)|(?=\.0)))\.?0+$/;

/** The largest power of ten that is written out. `1e999999999` would otherwise fill the memory. */
const MAX_MAGNITUDE = 400;

// The limits of MariaDB's DECIMAL.
const MAX_ENGINE_LENGTH = 65;
const MAX_ENGINE_SCALE = 38;

/**
 * The canonical text of a number: `'+1.50e1'` gives `'15'`. Undefined if the text is not a number,
 * or is too large or too small to write out.
 */
export function toDecimal(text: string): string | undefined {
  // Two shortcuts, which between them cover nearly every value that a database returns.
  if (CANONICAL.test(text)) {
    return text;
  }
  const trimmed = PADDED.exec(text)?.[1];
  if (trimmed !== undefined) {
    return trimmed;
  }
  return NUMBER_SYNTAX.test(text) ? normalize(text) : undefined;
}

function normalize(text: string): string | undefined {
  const [mantissa = '', exponent = '0'] = text.toLowerCase().split('e');
  const [whole = '', fraction = ''] = mantissa.replace(/^[+-]/, '').split('.');
  const digits = whole + fraction;
  const start = digits.search(/[1-9]/);
  if (start === -1) {
    return '0';
  }
  let end = digits.length;
  while (digits[end - 1] === '0') {
    end--;
  }
  const point = whole.length - start + Number(exponent);
  if (Math.abs(point) > MAX_MAGNITUDE) {
    return undefined;
  }
  const sign = text.startsWith('-') ? '-' : '';
  return sign + placePoint(digits.slice(start, end), point);
}

/** Puts the point after that many digits, adding zeros if the place is outside them. */
function placePoint(digits: string, point: number): string {
  if (point <= 0) {
    return `0.${'0'.repeat(-point)}${digits}`;
  }
  if (point >= digits.length) {
    return digits.padEnd(point, '0');
  }
  return `${digits.slice(0, point)}.${digits.slice(point)}`;
}

/** Whether the nearest double prints as this same number. */
export function survivesDouble(text: string): boolean {
  const decimal = toDecimal(text);
  return decimal !== undefined && decimal === toDecimal(String(Number(text)));
}

/** The number of digits after the point. */
export function scaleOf(decimal: string): number {
  const point = decimal.indexOf('.');
  return point === -1 ? 0 : decimal.length - point - 1;
}

/** Whether a canonical decimal is short enough for every engine to compare a column with it. */
export function fitsEveryEngine(decimal: string): boolean {
  return decimal.length <= MAX_ENGINE_LENGTH && scaleOf(decimal) <= MAX_ENGINE_SCALE;
}

/** The decimal times 10^scale, cut towards zero: `toUnits('1.239', 2)` is `123n`. */
export function toUnits(decimal: string, scale: number): bigint {
  const [whole = '', fraction = ''] = decimal.split('.');
  return BigInt(whole + fraction.padEnd(scale, '0').slice(0, scale));
}

/** The inverse of `toUnits`: `fromUnits(150n, 2)` is `'1.5'`. */
export function fromUnits(units: bigint | string, scale: number): string {
  return toDecimal(`${units}e-${scale}`) as string;
}

/** Orders two canonical decimals exactly: negative if `a` is less, and zero if they are equal. */
export function compareDecimals(a: string, b: string): number {
  if (a === b) {
    return 0;
  }
  // Doubles are quicker, and decide unless both round to the same one. Two infinities give NaN.
  const difference = Number(a) - Number(b);
  if (difference !== 0 && !Number.isNaN(difference)) {
    return difference;
  }
  const scale = Math.max(scaleOf(a), scaleOf(b));
  return toUnits(a, scale) < toUnits(b, scale) ? -1 : 1;
}

/** The exact sum of canonical decimals. */
export function sumDecimals(decimals: readonly string[]): string {
  let scale = 0;
  for (const decimal of decimals) {
    scale = Math.max(scale, scaleOf(decimal));
  }
  let units = 0n;
  for (const decimal of decimals) {
    units += toUnits(decimal, scale);
  }
  return fromUnits(units, scale);
}

/** Adds trailing zeros up to `scale`. It never cuts a digit. */
export function padDecimal(decimal: string, scale: number): string {
  const missing = scale - scaleOf(decimal);
  if (missing <= 0) {
    return decimal;
  }
  const point = decimal.includes('.') ? '' : '.';
  return decimal + point + '0'.repeat(missing);
}
