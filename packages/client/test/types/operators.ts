// The client's table of operators exists only as a type, so this keeps it in step with the core's list of them.
import type { Capability, FieldOperator, FieldType } from '@filterspec/core';
import { expectTypeOf } from 'vitest';
import type { OperatorOf } from '../../src/types/operators.js';

expectTypeOf<OperatorOf<unknown, { type: FieldType; capabilities: Capability[] }>>().toEqualTypeOf<FieldOperator>();
