// SQL's REGEXP searches the text. `matches` spans all of it, and its patterns have neither anchors nor shorthands.

import type { TestOperator } from '../common/expression.js';

/** A dot stops at line breaks. One class, unlike a choice, is a run that every engine takes. */
const ANYTHING = '[\u0001-\u{10ffff}]*';
const SHORTHANDS: Readonly<Record<string, string>> = { d: '0-9', w: '0-9A-Z_a-z', s: ' \\t-\\r' };

/** An escape, a class, the start of a group that does not capture, or one character. */
const TOKEN = /\\.?|\[\^?(?:\\.|[^\]\\])*\]?|\(\?:|./gsu;

const PLAIN_TEXT = /^(\^?)([^\\^$.|?*+()[\]{}]*)(\$?)$/;

/** Plain text needs no pattern, so it works without the `matches` capability and can use an index. */
export function regexpTest(pattern: string): [TestOperator, string] {
  const [, fromStart, text, toEnd] = PLAIN_TEXT.exec(pattern) ?? [];
  if (text === undefined) {
    return ['matches', toWholeMatch(pattern)];
  }
  if (fromStart) {
    return [toEnd ? 'eq' : 'startswith', text];
  }
  return [toEnd ? 'endswith' : 'contains', text];
}

/** What has no exact equivalent stays as it is, and the binder refuses it. */
function toWholeMatch(pattern: string): string {
  const branches: string[][] = [[]];
  let depth = 0;
  for (const token of pattern.match(TOKEN) ?? []) {
    if (token === '|' && depth === 0) {
      branches.push([]);
    } else {
      branches.at(-1)?.push(token);
    }
    if (token.startsWith('(')) {
      depth++;
    }
    if (token === ')') {
      depth--;
    }
  }
  return branches.map(wholeBranch).join('|');
}

function wholeBranch(tokens: readonly string[]): string {
  const [fromStart, toEnd] = [tokens[0] === '^', tokens.at(-1) === '$'];
  const body = tokens.slice(fromStart ? 1 : 0, toEnd ? -1 : undefined).map(translate);
  return `${fromStart ? '' : ANYTHING}${body.join('')}${toEnd ? '' : ANYTHING}`;
}

function translate(token: string): string {
  if (token === '(?:') {
    return '(';
  }
  if (token.startsWith('[')) {
    return token.replace(/\\(.)/gsu, (escaped, char) => inClass(char) ?? escaped);
  }
  if (!token.startsWith('\\')) {
    return token;
  }
  const char = token.slice(1);
  if (/^[DWS]$/.test(char)) {
    return `[^${inClass(char.toLowerCase())}]`;
  }
  const members = inClass(char);
  return members === undefined ? token : `[${members}]`;
}

/** The class members for an escape that I-Regexp lacks. */
function inClass(char: string): string | undefined {
  return /^[ !"#$%&',/:;<=>@_`~]$/.test(char) ? char : SHORTHANDS[char];
}
