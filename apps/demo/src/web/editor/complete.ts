import type { Completion, CompletionResult } from '@codemirror/autocomplete';
import type { FieldDescription } from '@filterspec/http';
import { COUNT, follow, placesOf, type Scope } from '../schema.js';
import { type Token, tokenize } from './tokens.js';

/** What may follow `before`, the text up to the cursor. */
export function complete(before: string, root: Scope): CompletionResult {
  const tokens = tokenize(before);
  const last = tokens.at(-1);
  const isUnfinished = last?.to === before.length && last.kind !== 'symbol';
  const typed = isUnfinished ? (tokens.pop() as Token).text : '';
  const { scope, words } = currentCondition(tokens, root);
  const from = before.length - typed.length;

  if (words.length > 0 && words.join('') !== 'count(') {
    return { from, options: continuations(scope, words) };
  }
  const path = typed.split('.').slice(0, -1);
  const found = follow(scope, path);
  const prefix = path.slice(0, found.hops).join('.');
  return {
    from: from + (prefix ? prefix.length + 1 : 0),
    options: names(found.scope, typed.includes('.') || words.length > 0),
  };
}

/** The words since the condition began, and the resource that its names belong to. */
function currentCondition(
  tokens: readonly Token[],
  root: Scope,
): { scope: Scope; words: string[] } {
  const scopes = [root];
  let words: string[] = [];
  for (const { kind, text } of tokens) {
    const word = kind === 'keyword' ? text.toLowerCase() : text;
    const isQuantifier = words.length === 2 && /^(any|all|none)$/.test(words[1] as string);
    const isInList = words.lastIndexOf('(') > words.lastIndexOf(')');
    const isInRange = words.includes('between') && !words.includes('and');
    if (word === '(' && (words.length === 0 || isQuantifier)) {
      scopes.push(follow(scopes.at(-1) ?? root, words[0]?.split('.') ?? []).scope);
      words = [];
    } else if (word === ')' && !isInList) {
      scopes.pop();
      words = ['(', ')'];
    } else if (
      word === 'or' ||
      (word === 'and' && !isInRange) ||
      (word === 'not' && words.length === 0)
    ) {
      words = [];
    } else {
      words.push(word);
    }
  }
  return { scope: scopes.at(-1) ?? root, words };
}

function names(scope: Scope, isInPath: boolean): Completion[] {
  const { relations, scopes } = scope.resource;
  const members = [
    ...placesOf(scope).map(({ name, type }) => ({ label: name, detail: type, boost: 2 })),
    ...relations.map(({ name, many }) => ({
      label: name,
      detail: many ? 'to many' : 'to one',
      boost: 1,
    })),
  ];
  const calls = scopes.map(({ name, args }) => ({
    label: args.length > 0 ? `${name}(` : `${name}()`,
    detail: 'scope',
  }));
  return isInPath ? members : [...members, ...calls, ...keywords(['not', 'count('])];
}

function continuations(scope: Scope, words: readonly string[]): Completion[] {
  const isCount = words[0] === 'count';
  const [subject = '', ...rest] = isCount ? ['', ...words.slice(4)] : words;
  const found = follow(scope, subject.split('.'));
  const field = isCount ? COUNT : found.field;
  const tail = rest.join(' ');

  if (tail === '' || tail === 'not') {
    if (field !== undefined) {
      return keywords(
        field.operators.flatMap(spell).filter((text) => !tail || NEGATABLE.test(text)),
      );
    }
    return found.hops === 0
      ? []
      : keywords(['any (', 'all (', 'none (', ...(found.many ? [] : spell('null'))]);
  }
  if (tail === 'is' || tail === 'is not') {
    return keywords(['null', 'blank', 'present']);
  }
  if (
    !/(^| )(i?eq|ne|[lg]te?|[lg]e|between|and|has|[<>=!]+|[(,]|i?(contains|\w+swith|like))$/.test(
      tail,
    )
  ) {
    return words.lastIndexOf('(') > words.lastIndexOf(')') ? [] : keywords(['and', 'or']);
  }
  return [...values(field), ...(tail === 'has' ? keywords(['any (', 'all (']) : [])];
}

const NEGATABLE = /^(in \(|between|ieq|i?(contains|\w+swith|like))$/;

/** From an operator's name in the description to what is typed. */
function spell(operator: string): string[] {
  if (operator === 'null') {
    return ['is null', 'is not null'];
  }
  if (operator === 'eq') {
    return ['eq', ...spell('null')];
  }
  if (operator === 'count' || operator === 'contains_json') {
    return [];
  }
  if (/^(blank|present|missing)$/.test(operator)) {
    return [`is ${operator}`];
  }
  return [
    operator.replaceAll('_', ' ') +
      (/^(in|within|none|(has_)?(any|all)(_keys)?)$/.test(operator) ? ' (' : ''),
  ];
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

function keywords(labels: readonly string[]): Completion[] {
  return labels.map((label, index) => ({
    label,
    apply: label.endsWith('(') ? label : `${label} `,
    boost: -index,
  }));
}
