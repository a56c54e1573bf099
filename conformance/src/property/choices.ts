import fc from 'fast-check';

export function weighted<T>(
  ...options: readonly (readonly [number, fc.Arbitrary<T>])[]
): fc.Arbitrary<T> {
  return fc.oneof(...options.map(([weight, arbitrary]) => ({ weight, arbitrary })));
}

export function mostlyFrom<T>(data: readonly T[], fresh: fc.Arbitrary<T>): fc.Arbitrary<T> {
  return data.length === 0 ? fresh : weighted([9, fc.constantFrom(...data)], [1, fresh]);
}

/** Like `fc.oneof`, but an arbitrary is built only when it is first chosen. */
export function lazyChoice<T>(builders: readonly (() => fc.Arbitrary<T>)[]): fc.Arbitrary<T> {
  const built: fc.Arbitrary<T>[] = [];
  return fc
    .nat(builders.length - 1)
    .chain((i) => (built[i] ??= (builders[i] as () => fc.Arbitrary<T>)()));
}

export const sometimes = <T>(
  arbitrary: fc.Arbitrary<T>,
  oneIn: number,
): fc.Arbitrary<T | undefined> =>
  weighted<T | undefined>([oneIn - 1, fc.constant(undefined)], [1, arbitrary]);

export const someOf = <T>(items: readonly T[], most: number): fc.Arbitrary<T[]> =>
  fc.array(fc.constantFrom(...items), { minLength: 1, maxLength: most });
