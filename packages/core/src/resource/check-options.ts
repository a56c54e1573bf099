/** A misspelt option would be ignored, and `hiden: true` would expose a field. */
export function checkOptions(definition: object, known: string): void {
  const unknown = Object.keys(definition).find((option) => !known.split(' ').includes(option));
  if (unknown !== undefined) {
    throw new TypeError(`"${unknown}" is not an option.`);
  }
}
