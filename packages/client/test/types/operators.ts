// Every operator suits some type or capability, or the builder could never offer it.
import type { Capability, FieldOperator, FieldType } from '@filterspec/core';
import { expectTypeOf } from 'vitest';
import type { OperatorOf } from '../../src/types/operators.js';

expectTypeOf<
  OperatorOf<unknown, { type: FieldType; capabilities: Capability[] }>
>().toEqualTypeOf<FieldOperator>();
