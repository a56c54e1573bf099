import type { NetworkOperator } from '@filterspec/core';
import type { Leaf } from '@filterspec/core/backend';
import { raw, type Sql, sql, value } from '../../sql.js';

const NETWORK_OPERATORS: Readonly<Record<NetworkOperator, Sql>> = {
  inside: raw('<<'),
  insideeq: raw('<<='),
  encloses: raw('>>'),
  encloseseq: raw('>>='),
};

/** A test of a network, or a full-text search. */
export function extension(
  leaf: Extract<Leaf, { kind: 'network' | 'fulltext' }>,
  subject: Sql,
): Sql {
  if (leaf.kind === 'network') {
    return sql`${subject} ${NETWORK_OPERATORS[leaf.op]} CAST(${value(leaf.value)} AS inet)`;
  }
  // The resource has checked the name. As a constant, it lets an index on to_tsvector serve.
  const language = raw(`'${leaf.language}'`);
  return sql`to_tsvector(${language}, ${subject}) @@ websearch_to_tsquery(${language}, ${value(leaf.words)})`;
}
