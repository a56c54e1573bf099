import { parseFilter } from '@filterspec/core';
import { expect, test } from 'vitest';
import { formatIssue } from '../src/output/diagnostics.js';

function excerptOf(text) {
  try {
    return parseFilter(text);
  } catch (error) {
    return formatIssue({ ...error.errors[0], suggestions: [] }, text)
      .split('\n')
      .slice(1);
  }
}

test.each([
  ['wide characters', "a eq '日本' )", "  a eq '日本' )", 14],
  ['astral characters', "a eq '😀𝐀' )", "  a eq '😀𝐀' )", 13],
  [
    'a combining mark and a joined emoji',
    "a eq 'e\u0301👩\u200d🚀' )",
    "  a eq 'e\u0301👩\u200d🚀' )",
    13,
  ],
  ['control codes and a tab', "a eq\t'\u001b\u202e' )", "  a eq '\\u001b\\u202e' )", 22],
  ['line breaks', 'a eq 1\r\nand b eq 2\nor )\nor c', '  3 | or )', 9],
  ['the end of the text', 'a eq', '  a eq', 6],
])('the caret is right after %s', (_, text, line, column) => {
  expect(excerptOf(text)).toEqual([line, `${' '.repeat(column)}^`]);
});

test('a long line is cut around the fault', () => {
  const [line, carets] = excerptOf(`${'a eq 1 or '.repeat(100)})${' or a eq 1'.repeat(100)}`);
  expect(line).toMatch(/^ {2}\.\.\..{73}\.\.\.$/);
  expect(line[carets.indexOf('^')]).toBe(')');
});

test('carets are as wide as the fault', () => {
  const issue = {
    code: 'unknown_field',
    param: 'sort',
    message: 'No.',
    span: { start: 2, end: 4 },
    suggestions: [],
  };
  expect(formatIssue(issue, 'a,名前')).toBe('unknown_field in sort: No.\n  a,名前\n    ^^^^');
});
