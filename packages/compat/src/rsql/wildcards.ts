import type { TextMatch } from '../common/expression.js';

/** An escaped character, a run of stars, or a run of plain text. */
const PIECE = /\\.|\*+|[^\\*]+/gs;

/**
 * The native match for a value with `*` in it. Undefined if it has none. `like` is the last
 * resort, since a field may allow `startswith` and not `like`.
 */
export function wildcardMatch(pattern: string): TextMatch | undefined {
  const parts = splitAtWildcards(pattern);
  if (parts.length === 1) {
    return undefined;
  }
  const [first = '', second = '', third = ''] = parts;
  if (parts.length === 2 && second === '') {
    return { op: 'startswith', text: first };
  }
  if (parts.length === 2 && first === '') {
    return { op: 'endswith', text: second };
  }
  if (parts.length === 3 && first === '' && third === '') {
    return { op: 'contains', text: second };
  }
  return { op: 'like', text: parts.map(escapeForLike).join('%') };
}

/** The plain texts around the wildcards: `a*b\*c*` gives `a`, `b*c` and an empty one. */
function splitAtWildcards(pattern: string): string[] {
  const parts: string[] = [];
  let current = '';
  for (const [piece] of pattern.matchAll(PIECE)) {
    if (piece.startsWith('*')) {
      parts.push(current);
      current = '';
    } else if (piece.startsWith('\\')) {
      current += piece.slice(1);
    } else {
      current += piece;
    }
  }
  parts.push(current);
  return parts;
}

function escapeForLike(text: string): string {
  return text.replace(/[%_\\]/g, '\\$&');
}
