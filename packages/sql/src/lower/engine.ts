import type { Engine } from '@filterspec/core/backend';
import type { Dialect } from '../dialects/dialect.js';
import { foldingsFor, MAX_FOLDED_LETTERS } from './like.js';
import { templateFor } from './template.js';

export function engineFor(dialect: Dialect): Engine {
  return {
    lacks(item) {
      if (item.kind === 'field') {
        const { name, sql, compute } = item.type;
        const isComputed = sql !== undefined || compute !== undefined;
        if (isComputed && templateFor(sql, dialect.name) === undefined) {
          return `"${name}" has no form for this database.`;
        }
      }
      if (item.kind === 'custom' && templateFor(item.operator.sql, dialect.name) === undefined) {
        return `"${item.operator.name}" has no form for this database.`;
      }
      if (
        item.kind === 'like' &&
        item.caseless &&
        item.pattern.join('').length * 3 > MAX_FOLDED_LETTERS
      ) {
        if (foldingsFor(item.pattern).size > MAX_FOLDED_LETTERS) {
          return 'This caseless pattern has too many different letters.';
        }
      }
      return dialect.lacks(item);
    },
  };
}
