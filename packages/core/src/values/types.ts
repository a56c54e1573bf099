export type ScalarType =
  | 'string'
  | 'integer'
  | 'decimal'
  | 'float'
  | 'boolean'
  | 'date'
  | 'datetime'
  | 'enum'
  | 'uuid'
  | 'inet';

export type FieldType = ScalarType | 'array' | 'json';

/** How a column holds its type, where that is not the default. See docs/resources.md. */
export type Storage =
  'float4' | 'int4' | 'text' | 'iso' | 'mixed' | 'epoch-ms' | 'epoch-s' | 'json';

/**
 * A value in canonical form, so that equal values are `===`. An integer is a number when it is safe and
 * a bigint otherwise. An enum is its API name. Decimals, dates, instants, uuids and networks are text.
 */
export type Scalar = string | number | bigint | boolean;

export interface ValueType {
  readonly type: FieldType;
  readonly nullable: boolean;
  /** An enum's API names, each with its stored value. */
  readonly members?: ReadonlyMap<string, string | number> | undefined;
  readonly items?: ValueType | undefined;
  readonly scale?: number | undefined;
  readonly length?: number | undefined;
  readonly storage?: Storage | undefined;
  readonly zone?: string | undefined;
  readonly collation?: 'database' | undefined;
  readonly transform?: Transform | undefined;
}

export interface Transform {
  /** The type that users see. */
  readonly api: ValueType;
  readonly to: (value: unknown) => unknown;
  readonly from: ((stored: unknown) => unknown) | undefined;
}

export const STRING: ValueType = { type: 'string', nullable: true };
export const FLOAT: ValueType = { type: 'float', nullable: true };
export const BOOLEAN: ValueType = { type: 'boolean', nullable: true };
export const JSON_VALUE: ValueType = { type: 'json', nullable: true };
export const COUNT: ValueType = { type: 'integer', nullable: false };

export function toInteger(digits: string | bigint): number | bigint {
  const number = Number(digits);
  return Number.isSafeInteger(number) ? number + 0 : BigInt(digits);
}
