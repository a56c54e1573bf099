// Ways to combine generators. A seed's cases depend on the order and the weights of all choices in
// this folder, so changing any of them makes a reported seed draw other cases.
import fc from 'fast-check';

/** A generator, after how often it is chosen beside the others. */
export type Weighted<T> = readonly [weight: number, arbitrary: fc.Arbitrary<T>];

/** Draws from one of the generators, chosen in proportion to its weight. */
export function weighted<T>(...options: readonly Weighted<T>[]): fc.Arbitrary<T> {
  return fc.oneof(...options.map(([weight, arbitrary]) => ({ weight, arbitrary })));
}

/** One of `data` nine times in ten, since a value that no row has would match nothing. */
export function mostlyFrom<T>(data: readonly T[], fresh: fc.Arbitrary<T>): fc.Arbitrary<T> {
  if (data.length === 0) {
    return fresh;
  }
  return weighted([9, fc.constantFrom(...data)], [1, fresh]);
}

/**
 * Like `fc.oneof`, but a generator is built only when it is first chosen. Most of the operators on
 * the paths through relations are never chosen for one set of data.
 */
export function lazyChoice<T>(builders: readonly (() => fc.Arbitrary<T>)[]): fc.Arbitrary<T> {
  const built: fc.Arbitrary<T>[] = [];
  return fc.nat(builders.length - 1).chain((index) => {
    const build = builders[index] as () => fc.Arbitrary<T>;
    built[index] ??= build();
    return built[index];
  });
}

/** A value once in `oneIn` draws, and otherwise undefined. */
export function sometimes<T>(
  arbitrary: fc.Arbitrary<T>,
  oneIn: number,
): fc.Arbitrary<T | undefined> {
  return weighted<T | undefined>([oneIn - 1, fc.constant(undefined)], [1, arbitrary]);
}

/** From one to `most` of the items. An item can repeat. */
export function someOf<T>(items: readonly T[], most: number): fc.Arbitrary<T[]> {
  return fc.array(fc.constantFrom(...items), { minLength: 1, maxLength: most });
}
