import { ANY_ONE, ANY_RUN, type Pattern, type Ranges, type Regexp } from '@filterspec/core/backend';
import { type Sql, sql, value } from '../sql.js';

/** Quotes, backslashes and controls, and the marks by which some ORM finds a placeholder or a property. */
export const NEEDS_ENCODING = /['"`\\$:?.\p{Cc}]/u;

export function hexOf(text: string): string {
  return Buffer.from(text, 'utf8').toString('hex');
}

/** The escape is `!`, because what a backslash means in a literal depends on the server's settings. */
export function likeClause(text: Sql, pattern: Pattern): Sql {
  const written = pattern.map((part) =>
    part === ANY_RUN ? '%' : part === ANY_ONE ? '_' : part.replace(/[%_!]/g, '!$&'),
  );
  const like = sql`${text} LIKE ${value(written.join(''))}`;
  return /[!\\]/.test(written.join('')) ? sql`${like} ESCAPE '!'` : like;
}

/** A pattern in the syntax that POSIX, PCRE and ICU share, apart from how they write a code point. */
export function printRegexp(node: Regexp, codePoint: (code: number) => string): string {
  const print = (child: Regexp): string => printRegexp(child, codePoint);
  switch (node.kind) {
    case 'set':
      return printSet(node.ranges, codePoint);
    case 'sequence':
      return node.items.map(print).join('');
    case 'choice':
      return `(?:${node.options.map(print).join('|')})`;
    case 'repeat':
      return `${node.item.kind === 'set' ? print(node.item) : `(?:${print(node.item)})`}{${node.min},${node.max ?? ''}}`;
  }
}

function printSet(ranges: Ranges, codePoint: (code: number) => string): string {
  if (ranges.length === 0) {
    return `[^${codePoint(0)}-${codePoint(0x10ffff)}]`;
  }
  const char = (code: number): string =>
    /[a-z\d]/i.test(String.fromCodePoint(code)) ? String.fromCodePoint(code) : codePoint(code);
  return `[${ranges.map(([low, high]) => (low === high ? char(low) : `${char(low)}-${char(high)}`)).join('')}]`;
}
