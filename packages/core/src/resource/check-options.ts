/**
 * Throws a `TypeError` for an option that is not known. Otherwise a misspelt one would be ignored,
 * and `hiden: true` would expose a field.
 */
export function checkOptions(definition: object, known: readonly string[]): void {
  const unknown = Object.keys(definition).find((option) => !known.includes(option));
  if (unknown !== undefined) {
    throw new TypeError(`"${unknown}" is not an option.`);
  }
}
