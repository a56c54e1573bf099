import { arrayOf, type Described } from '@filterspec/sql';
import type { Driver, EntityMetadata } from 'typeorm';
import { describeTransformer } from './transformers.js';

export type Column = EntityMetadata['columns'][number];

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

export function describeColumn(column: Column, driver: Driver): Described {
  const stored = describeType(column, driver);
  const described = column.isArray ? arrayOf(stored) : stored;
  return {
    ...described,
    ...describeTransformer(column.transformer, described),
    column: column.databaseName,
    nullable: nullabilityOf(column),
  };
}

/**
 * TypeORM calls a column NOT NULL unless told otherwise. That is no claim about a view, nor about a table that it is
 * told not to manage, so their fields get the default: nullable, except in the key.
 */
function nullabilityOf({
  isNullable,
  isPrimary,
  entityMetadata: entity,
}: Column): boolean | undefined {
  const isUnknown = entity.tableType === 'view' || (entity.synchronize === false && !isPrimary);
  return isUnknown ? undefined : isNullable;
}

function describeType(column: Column, driver: Driver): Described {
  const name =
    column.generationStrategy === 'uuid'
      ? 'uuid'
      : (CONSTRUCTORS.get(column.type) ?? String(column.type));
  const described = TYPES.find(([names]) => names.test(name))?.[1] ?? {};
  const engine: string = driver.options.type;
  switch (described.type) {
    case 'string':
      return {
        ...described,
        length:
          Number(column.length) || (engine !== 'postgres' && name === 'varchar' ? 255 : undefined),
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
      return driver.normalizeType(column) === 'uuid'
        ? described
        : { ...described, storage: 'text' };
    default:
      return described;
  }
}
