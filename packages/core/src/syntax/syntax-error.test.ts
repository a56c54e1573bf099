import { expect, test } from 'vitest';
import { parseFilter } from '../index.js';

function issueOf(text) {
  try {
    return parseFilter(text);
  } catch (error) {
    return error.errors[0];
  }
}

test.each([
  ["name eq 'a", 'never closed'],
  ["name eq 'it\\'s'", 'write it twice'],
  ['price eq 1,5', 'decimal point'],
  ['at gt now 1 day', '%2B'],
  ['at gt now - 2 fortnights', 'now - 2 weeks'],
  ['id in [1, 2]', 'parentheses'],
  ['city = São Paulo', 'needs quotes'],
  ['name is nul', 'null, blank, present or missing'],
  ['(id eq 1', '")"'],
])('the error for %s names its cause', (text, cause) => {
  expect(issueOf(text).message).toContain(cause);
});

test.each([
  ['a eq 1 && b eq 2', 'and'],
  ['a eq 1 adn b eq 2', 'and'],
  ['name contians x', 'contains'],
  ['name equals x', 'eq'],
])('the error for %s suggests %s', (text, suggestion) => {
  expect(issueOf(text).suggestions).toContain(suggestion);
});

test('a message holds no control character of the input', () => {
  expect(issueOf('a eq 1 \u001b[2J').message).toContain('"\\u{1b}"');
});
