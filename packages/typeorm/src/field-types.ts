import type { FieldDefinition, ScalarType, TypeDefinition } from '@filterspec/core';
import { OPERATORS_BY_TYPE } from '@filterspec/core/backend';
import type { Driver, EntityMetadata, ValueTransformer } from 'typeorm';

export type Column = EntityMetadata['columns'][number];

type Described = Partial<FieldDefinition>;

const TYPES: readonly (readonly [RegExp, Described])[] = [
  [
    /^(?:(?:national |n)?(?:var)?char|character(?: varying)?|varying character|(?:tiny|medium|long|ci)?text|clob)$/,
    { type: 'string' },
  ],
  [/^(?:int|integer|int4)$/, { type: 'integer', storage: 'int4' }],
  [/^(?:(?:tiny|small|medium|big)int|int[28]|unsigned big int|year)$/, { type: 'integer' }],
  [/^(?:decimal|numeric|dec|fixed)$/, { type: 'decimal' }],
  [/^(?:float[48]?|real|double(?: precision)?)$/, { type: 'float' }],
  [/^bool(?:ean)?$/, { type: 'boolean' }],
  [/^date$/, { type: 'date' }],
  [/^(?:timestamptz|timestamp with time zone)$/, { type: 'datetime', zone: 'UTC' }],
  [/^(?:datetime|timestamp(?: without time zone)?)$/, { type: 'datetime' }],
  [/^(?:simple-)?enum$/, { type: 'enum' }],
  [/^uuid$/, { type: 'uuid' }],
  [/^(?:inet|cidr)$/, { type: 'inet' }],
  [/^(?:jsonb?|simple-json)$/, { type: 'json' }],
];

const CONSTRUCTORS: ReadonlyMap<unknown, string> = new Map<unknown, string>([
  [String, 'varchar'],
  [Number, 'integer'],
  [Boolean, 'boolean'],
  [Date, 'datetime'],
]);

/** A stored value of each type, with which to ask a transformer what it gives. */
const SAMPLES: Readonly<Partial<Record<string, unknown>>> = {
  string: '1',
  integer: 1,
  decimal: '1.5',
  float: 1.5,
  boolean: true,
  date: '2000-01-01',
};

/** It has no `type` for a column that filterspec has no type for. */
export function describeColumn(column: Column, driver: Driver): Described {
  const stored = describeType(column, driver);
  const described = column.isArray ? arrayOf(stored) : stored;
  return {
    ...described,
    ...describeTransformer(column, described),
    column: column.databaseName,
    nullable: column.isNullable,
  };
}

function describeType(column: Column, driver: Driver): Described {
  const name = column.generationStrategy === 'uuid' ? 'uuid' : (CONSTRUCTORS.get(column.type) ?? String(column.type));
  const described = TYPES.find(([names]) => names.test(name))?.[1] ?? {};
  const engine: string = driver.options.type;
  switch (described.type) {
    case 'string':
      return {
        ...described,
        length: Number(column.length) || (engine !== 'postgres' && name === 'varchar' ? 255 : undefined),
      };
    case 'decimal':
      return { ...described, scale: column.scale };
    case 'float': {
      const isFloat4 =
        engine === 'postgres'
          ? name === 'real' || name === 'float4'
          : name === 'float' && (column.precision ?? 0) <= 24;
      return isFloat4 ? { ...described, storage: 'float4' } : described;
    }
    case 'enum':
      return {
        ...described,
        values: Object.fromEntries((column.enum ?? []).map((member) => [member, String(member)])),
      };
    case 'uuid':
      return driver.normalizeType(column) === 'uuid' ? described : { ...described, storage: 'text' };
    default:
      return described;
  }
}

function arrayOf({ type, values, storage }: Described): Described {
  if (type === undefined || ['decimal', 'datetime', 'inet', 'json'].includes(type)) return {};
  return { type: 'array', items: { type, values, storage } as TypeDefinition<'string'> };
}

function describeTransformer({ transformer }: Column, { type, values, scale }: Described): Described {
  if (transformer === undefined || type === undefined) return {};
  // Without its transformer the column would be filtered and shown as it is stored.
  if (type === 'array' || type === 'json') return { type: undefined };
  const chain: readonly ValueTransformer[] = [transformer].flat();
  const to = (value: unknown): unknown => chain.reduce((result, step) => step.to(result), value);
  const from = (stored: unknown): unknown => chain.reduceRight((result, step) => step.from(result), stored);
  const api = apiTypeOf(type, from);
  if (api === undefined) return { type: undefined };
  // An encrypted or encoded string keeps its equality, but not its parts or its order.
  const isText = type === 'string' || api === 'string';
  const operators = isText ? OPERATORS_BY_TYPE.boolean : undefined;
  return { transform: { type: api === type ? { type: api, values, scale } : api, to, from }, operators };
}

/** The entity's side of a transformer. Undefined if it is no scalar. */
function apiTypeOf(stored: ScalarType, from: (stored: unknown) => unknown): ScalarType | undefined {
  let sample: unknown;
  try {
    if (stored !== 'datetime' && SAMPLES[stored] === undefined) return stored;
    sample = from(SAMPLES[stored] ?? new Date(0));
  } catch {
    // A transformer that checks or decrypts its input refuses the sample. Such ones keep the type.
    return stored;
  }
  if (sample instanceof Date) return 'datetime';
  if (typeof sample === 'boolean') return 'boolean';
  if (typeof sample === 'bigint') return 'integer';
  if (typeof sample === 'number')
    return Number.isInteger(sample) && stored !== 'float' && stored !== 'decimal' ? 'integer' : 'float';
  if (typeof sample === 'string')
    return stored === 'decimal' || stored === 'date' || stored === 'datetime' ? stored : 'string';
  return sample === null || sample === undefined ? stored : undefined;
}
