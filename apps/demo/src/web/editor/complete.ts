import type { Completion, CompletionResult } from '@codemirror/autocomplete';
import type { FieldDescription } from '@filterspec/http';
import { COUNT, type Found, follow, placesOf, type Scope } from '../schema.js';
import { currentCondition, isInList } from './current-condition.js';
import { tokenize } from './tokens.js';

/** CodeMirror lists a higher boost first. */
const FIELD_BOOST = 2;
const RELATION_BOOST = 1;

/** `count(tracks)` is four words: `count`, `(`, the path and `)`. */
const WORDS_IN_COUNT = 4;

/** The operators that may follow `not`, as they are typed. */
const NEGATABLE = /^(in \(|between|ieq|i?(contains|\w+swith|like))$/;

/** The words after which a value must come. */
const BEFORE_VALUE = [
  'eq|ne|lt|lte|le|gt|gte|ge|[<>=!]+',
  'ieq|i?(contains|\\w+swith|like)',
  'between|and|has|[(,]',
];

const EXPECTS_VALUE = new RegExp(`(^| )(${BEFORE_VALUE.join('|')})$`);

const NULL_TESTS = ['is null', 'is not null'];

/** What may follow `before`, the text up to the cursor. */
export function complete(before: string, root: Scope): CompletionResult {
  const tokens = tokenize(before);
  const last = tokens.at(-1);
  // A word that touches the cursor is still being typed, and a completion replaces it.
  let typed = '';
  if (last?.to === before.length && last.kind !== 'symbol') {
    typed = last.text;
    tokens.pop();
  }
  const { scope, words } = currentCondition(tokens, root);
  const from = before.length - typed.length;

  const isInCount = words.join('') === 'count(';
  if (words.length > 0 && !isInCount) {
    return { from, options: continuations(scope, words) };
  }
  // In `artist.na`, the relation and its dot stay, and only `na` is replaced.
  const path = typed.split('.').slice(0, -1);
  const found = follow(scope, path);
  const kept = path
    .slice(0, found.hops)
    .map((relation) => `${relation}.`)
    .join('');
  return {
    from: from + kept.length,
    options: names(found.scope, typed.includes('.') || isInCount),
  };
}

/** What can start a condition. Inside a path or `count(…)`, that is only fields and relations. */
function names(scope: Scope, isInPath: boolean): Completion[] {
  const { relations, scopes } = scope.resource;
  const members = [
    ...placesOf(scope).map(({ name, type }) => ({ label: name, detail: type, boost: FIELD_BOOST })),
    ...relations.map(({ name, many }) => ({
      label: name,
      detail: many ? 'to many' : 'to one',
      boost: RELATION_BOOST,
    })),
  ];
  if (isInPath) {
    return members;
  }
  const calls = scopes.map(({ name, args }) => ({
    label: args.length > 0 ? `${name}(` : `${name}()`,
    detail: 'scope',
  }));
  return [...members, ...calls, ...keywords(['not', 'count('])];
}

/** What can follow the first words of a condition: an operator, a value, or `and` and `or`. */
function continuations(scope: Scope, words: readonly string[]): Completion[] {
  const [subject = ''] = words;
  const isCount = subject === 'count';
  const found = isCount ? foundCount(scope) : follow(scope, subject.split('.'));
  const afterSubject = words.slice(isCount ? WORDS_IN_COUNT : 1).join(' ');

  if (afterSubject === '' || afterSubject === 'not') {
    return keywords(operatorsFor(found, afterSubject === 'not'));
  }
  if (afterSubject === 'is' || afterSubject === 'is not') {
    return keywords(['null', 'blank', 'present']);
  }
  if (afterSubject === 'has') {
    return [...values(found.field), ...keywords(['any (', 'all ('])];
  }
  if (EXPECTS_VALUE.test(afterSubject)) {
    return values(found.field);
  }
  return isInList(words) ? [] : keywords(['and', 'or']);
}

function foundCount(scope: Scope): Found {
  return { scope, field: COUNT, hops: 0, many: false };
}

/** The operators of a field or a relation, as they are typed. A wrong name has none. */
function operatorsFor({ field, hops, many }: Found, isAfterNot: boolean): string[] {
  if (field !== undefined) {
    const operators = field.operators.flatMap(spell);
    return operators.filter((text) => !isAfterNot || NEGATABLE.test(text));
  }
  if (hops === 0) {
    return [];
  }
  const quantifiers = ['any (', 'all (', 'none ('];
  return many ? quantifiers : [...quantifiers, ...NULL_TESTS];
}

/** From an operator's name in the description to what is typed. */
function spell(operator: string): string[] {
  const words = operator.replaceAll('_', ' ');
  switch (operator) {
    case 'null':
      return NULL_TESTS;
    case 'eq':
      return ['eq', ...NULL_TESTS];
    // `count` comes before its field, and `contains_json` is typed as `contains`.
    case 'count':
    case 'contains_json':
      return [];
    case 'blank':
    case 'present':
    case 'missing':
      return [`is ${operator}`];
    case 'in':
    case 'within':
    case 'any':
    case 'all':
    case 'none':
    case 'has_any':
    case 'has_all':
    case 'has_any_keys':
    case 'has_all_keys':
      return [`${words} (`];
    default:
      return [words];
  }
}

function values(field: FieldDescription | undefined): Completion[] {
  const { type, values: members = [] } = field?.items ?? field ?? {};
  if (type === 'boolean') {
    return keywords(['true', 'false']);
  }
  if (type === 'date' || type === 'datetime') {
    return keywords(['today', 'now', '1 week ago', '1 year ago']);
  }
  return members.map((member) => ({ label: `'${member.replaceAll("'", "''")}'` }));
}

/** The falling boost keeps the labels in this order, where CodeMirror would sort them by name. */
function keywords(labels: readonly string[]): Completion[] {
  return labels.map((label, index) => ({
    label,
    apply: label.endsWith('(') ? label : `${label} `,
    boost: -index,
  }));
}
