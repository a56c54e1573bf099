/** A copy of an object with the same keys, and each value changed. */
export function mapValues<In, Out>(
  object: Readonly<Record<string, In>>,
  change: (value: In, name: string) => Out,
): Record<string, Out> {
  const entries = Object.entries(object).map(([name, value]) => [name, change(value, name)]);
  return Object.fromEntries(entries);
}
