// SQL's REGEXP finds its pattern anywhere in the text. The native `matches` must match all of the
// text, and takes I-Regexp (RFC 9485), which has neither `^` and `$` nor shorthands such as `\d`.
import type { TextMatch } from '../common/expression.js';

/**
 * Any text. `.*` would stop at a line break, and `(.|\n|\r)*` repeats a choice, which not every
 * engine can run without backtracking.
 */
const ANYTHING = '[\u0001-\u{10ffff}]*';

/** What `\d`, `\w` and `\s` stand for, as the members of a class. */
const SHORTHANDS: Readonly<Record<string, string>> = { d: '0-9', w: '0-9A-Z_a-z', s: ' \\t-\\r' };

/** `\D`, `\W` and `\S` match what the others do not. */
const NEGATED_SHORTHANDS: Readonly<Record<string, string>> = { D: 'd', W: 'w', S: 's' };

/** Other dialects allow a needless escape such as `\/`. In I-Regexp it is an error. */
const NEEDS_NO_ESCAPE = /^[ !"#$%&',/:;<=>@_`~]$/;

/** An escape, a class, the start of a group that does not capture, or one character. */
const TOKEN = /\\.?|\[\^?(?:\\.|[^\]\\])*\]?|\(\?:|./gsu;

/** Text without special characters. It captures any `^`, the text, and any `$`. */
const PLAIN_TEXT = /^(\^?)([^\\^$.|?*+()[\]{}]*)(\$?)$/;

/**
 * The native match for a REGEXP pattern. Plain text such as `^ab` gets a plain operator, which
 * works without the field's `matches` capability and can use an index.
 */
export function regexpMatch(pattern: string): TextMatch {
  const [, fromStart, text, toEnd] = PLAIN_TEXT.exec(pattern) ?? [];
  if (text === undefined) {
    return { op: 'matches', text: toWholeMatch(pattern) };
  }
  if (fromStart) {
    return { op: toEnd ? 'eq' : 'startswith', text };
  }
  return { op: toEnd ? 'endswith' : 'contains', text };
}

/** A part with no exact equivalent, such as `\b`, stays as it is for the binder to refuse. */
function toWholeMatch(pattern: string): string {
  return topLevelBranches(pattern).map(wholeBranch).join('|');
}

/** The tokens of each alternative outside any group. In `^a|b$`, each has its own anchors. */
function topLevelBranches(pattern: string): string[][] {
  const branches: string[][] = [];
  let current: string[] = [];
  let depth = 0;
  for (const token of pattern.match(TOKEN) ?? []) {
    if (token === '|' && depth === 0) {
      branches.push(current);
      current = [];
      continue;
    }
    current.push(token);
    if (token === '(' || token === '(?:') {
      depth++;
    } else if (token === ')') {
      depth--;
    }
  }
  branches.push(current);
  return branches;
}

/** Drops the branch's anchors, and lets any text stand at an end that had none. */
function wholeBranch(tokens: readonly string[]): string {
  const body = [...tokens];
  let before = ANYTHING;
  let after = ANYTHING;
  if (body[0] === '^') {
    body.shift();
    before = '';
  }
  if (body.at(-1) === '$') {
    body.pop();
    after = '';
  }
  return before + body.map(translateToken).join('') + after;
}

function translateToken(token: string): string {
  if (token === '(?:') {
    return '(';
  }
  if (token.startsWith('[')) {
    return token.replace(/\\(.)/gsu, (written, char) => classMembersOf(char) ?? written);
  }
  if (!token.startsWith('\\')) {
    return token;
  }
  const char = token.slice(1);
  const opposite = NEGATED_SHORTHANDS[char];
  if (opposite !== undefined) {
    return `[^${SHORTHANDS[opposite]}]`;
  }
  const members = classMembersOf(char);
  return members === undefined ? token : `[${members}]`;
}

/** What a backslash and `char` stand for inside a class, if I-Regexp lacks that escape. */
function classMembersOf(char: string): string | undefined {
  return NEEDS_NO_ESCAPE.test(char) ? char : SHORTHANDS[char];
}
