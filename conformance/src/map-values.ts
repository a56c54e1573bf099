export function mapValues<Key extends string, In, Out>(
  record: Readonly<Record<Key, In>>,
  map: (value: In, key: Key) => Out,
): Record<Key, Out> {
  return Object.fromEntries(
    Object.entries<In>(record).map(([key, value]) => [key, map(value, key as Key)]),
  ) as Record<Key, Out>;
}
