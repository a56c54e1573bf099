/** Nine digits tell any two four-byte floats apart. */
const MAX_DIGITS = 9;

/** A four-byte float stands for the shortest decimal that gives it: 0.1, not 0.10000000149. */
export function shortestFloat4(number: number): number {
  const stored = Math.fround(number);
  for (let digits = 1; digits < MAX_DIGITS; digits++) {
    const candidate = Number(stored.toPrecision(digits));
    if (Math.fround(candidate) === stored) {
      return candidate;
    }
  }
  return Number(stored.toPrecision(MAX_DIGITS));
}
