// Exact decimals, held as canonical text: no exponent, no plus sign, no needless zero.

export const NUMBER_SYNTAX = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

const CANONICAL = /^(?:0|-?[1-9]\d*|-?(?:0|[1-9]\d*)\.\d*[1-9])$/;

/** As a database prints most values of a column with a scale. */
const PADDED = /^(-?[1-9]\d{0,30}(?:\.\d{0,30}[1-9](?=0)|(?=\.0)))\.?0+$/;

/** Past the range of a double, and so past every type. */
const MAX_MAGNITUDE = 400;

/** Undefined if the text is not a number, or is too large or too small to write out. */
export function toDecimal(text: string): string | undefined {
  if (CANONICAL.test(text)) {
    return text;
  }
  const trimmed = PADDED.exec(text)?.[1];
  if (trimmed !== undefined) {
    return trimmed;
  }
  if (!NUMBER_SYNTAX.test(text)) {
    return undefined;
  }
  const [mantissa = '', exponent = '0'] = text.toLowerCase().split('e');
  const [whole = '', fraction = ''] = mantissa.replace(/^[+-]/, '').split('.');
  const padded = whole + fraction;
  const first = padded.search(/[1-9]/);
  if (first === -1) {
    return '0';
  }
  let last = padded.length;
  while (padded[last - 1] === '0') {
    last--;
  }
  const digits = padded.slice(first, last);
  const point = whole.length - first + Number(exponent);
  if (Math.abs(point) > MAX_MAGNITUDE) {
    return undefined;
  }
  const sign = text.startsWith('-') ? '-' : '';
  if (point <= 0) {
    return `${sign}0.${'0'.repeat(-point)}${digits}`;
  }
  if (point >= digits.length) {
    return sign + digits.padEnd(point, '0');
  }
  return `${sign}${digits.slice(0, point)}.${digits.slice(point)}`;
}

/** Whether the nearest double prints as this same number. */
export function survivesDouble(text: string): boolean {
  const decimal = toDecimal(text);
  return decimal !== undefined && decimal === toDecimal(String(Number(text)));
}

export function scaleOf(decimal: string): number {
  const point = decimal.indexOf('.');
  return point === -1 ? 0 : decimal.length - point - 1;
}

/** The decimal times 10^scale, cut towards zero. */
export function toUnits(decimal: string, scale: number): bigint {
  const [whole = '', fraction = ''] = decimal.split('.');
  return BigInt(whole + fraction.padEnd(scale, '0').slice(0, scale));
}

export function fromUnits(units: bigint | string, scale: number): string {
  return toDecimal(`${units}e-${scale}`) as string;
}

export function compareDecimals(a: string, b: string): number {
  if (a === b) {
    return 0;
  }
  const rough = Number(a) - Number(b);
  if (rough < 0 || rough > 0) {
    return rough;
  }
  const scale = Math.max(scaleOf(a), scaleOf(b));
  return toUnits(a, scale) < toUnits(b, scale) ? -1 : 1;
}

/** Adds trailing zeros up to `scale`. It never cuts a digit. */
export function padDecimal(decimal: string, scale: number): string {
  const missing = scale - scaleOf(decimal);
  if (missing <= 0) {
    return decimal;
  }
  return (decimal.includes('.') ? decimal : `${decimal}.`) + '0'.repeat(missing);
}
