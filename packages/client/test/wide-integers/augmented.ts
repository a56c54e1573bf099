// A project of its own, because an augmentation applies to every file that is compiled with it.
import { from, type RowOf } from '@filterspec/client';
import { expectTypeOf } from 'vitest';

declare module '@filterspec/client' {
  interface TypeOptions {
    wideIntegers: true;
  }
}

const query = from<{ fields: { id: 'integer' } }>();
expectTypeOf<RowOf<typeof query>>().toEqualTypeOf<{ id: number | `${bigint}` }>();
