import type { FieldDefinition } from '@filterspec/core';

/** SQLite takes any words as a type. It enforces no length, so none is passed on. */
const TYPES: readonly (readonly [RegExp, FieldDefinition])[] = [
  [/^(?:bool|bit$|tinyint\s*\(\s*1\s*\))/, { type: 'boolean' }],
  [/^(?:datetime|smalldatetime|timestamp)/, { type: 'datetime', zone: 'UTC' }],
  [/^date$/, { type: 'date', storage: 'mixed' }],
  [/^jsonb?$/, { type: 'json' }],
  [
    /\b(?:(?:tiny|small|medium|big|u)?int(?:eger|\d+)?|(?:big|small)?serial|year)\b/,
    { type: 'integer' },
  ],
  [/char|clob|text|^(?:string|uuid|guid|uniqueidentifier|enum|time)\b/, { type: 'string' }],
  [/real|floa|doub/, { type: 'float' }],
];

export function fieldOf(declared: string): FieldDefinition | undefined {
  if (!/^(?:dec|num|money)/.test(declared)) {
    return TYPES.find(([pattern]) => pattern.test(declared))?.[1];
  }
  const scale = /,\s*(\d+)\s*\)/.exec(declared)?.[1];
  return scale === undefined ? { type: 'decimal' } : { type: 'decimal', scale: Number(scale) };
}
