// Filters of every shape, well typed or not, and ways to damage them.
import { printFilter } from '@filterspec/core';
import fc from 'fast-check';

const words = (text) => fc.constantFrom(...text.split(' '));
const awkward = fc.string({ unit: fc.constantFrom(...'aN_1$.`\'"’»\\ \né😀'), maxLength: 3 });
const name = fc.oneof(words('a b it not TRUE null and count Day blank any key'), awkward);
const anyPath = fc
  .tuple(name, fc.array(fc.oneof(name, fc.constantFrom(0, 7, 999_999_999)), { maxLength: 2 }))
  .map(([head, tail]) => [head, ...tail]);

const shift = fc.record({
  amount: fc.oneof(
    fc.integer({ min: -25, max: 25 }),
    fc.constantFrom(0, 1, -1, 7975, -2023, -999_999_999),
  ),
  unit: words('second minute hour day week month year'),
});

export const relativeTime = fc.record(
  { time: words('now today'), shifts: fc.array(shift, { minLength: 1, maxLength: 3 }) },
  { requiredKeys: ['time'] },
);

const anyValue = fc.oneof(
  fc.constantFrom(null, true, false),
  awkward,
  words('0 -0 +1 0171 1.50 .5 5. 1e3 1E-3 9007199254740993').map((number) => ({ number })),
  relativeTime,
);

// Through JSON text, which turns -0 into 0.
const anyDocument = fc
  .oneof(
    fc.array(fc.jsonValue({ maxDepth: 1 }), { maxLength: 2 }),
    fc.dictionary(name, fc.jsonValue({ maxDepth: 1 }), { maxKeys: 2 }),
  )
  .map((document) => JSON.parse(JSON.stringify(document)));

/** A condition on `path`, or a scope. `where` is the inside of a quantifier. */
function leaves({ path = anyPath, value = anyValue, document = anyDocument, scope = name, where }) {
  const call = fc.record(
    { fn: words('count count count count sum min max avg year month day'), field: path },
    { requiredKeys: ['fn'] },
  );
  const field = fc.oneof({ weight: 8, arbitrary: path }, call);
  const values = fc.array(value, { maxLength: 3 });
  const node = (ops, members) => fc.record({ op: words(ops), ...members });
  const negatable = (ops, members) =>
    fc
      .tuple(node(ops, members), fc.boolean())
      .map(([plain, not]) => (not ? { ...plain, not } : plain));
  return fc.oneof(
    { weight: 4, arbitrary: node('eq ne lt le gt ge', { field, value }) },
    node('has has_key inside insideeq encloses encloseseq pathexists pathmatches search', {
      field,
      value,
    }),
    negatable(
      'contains startswith endswith like ieq icontains istartswith iendswith ilike matches',
      { field, value },
    ),
    negatable('in', { field, values }),
    negatable('between', { field, values: fc.tuple(value, value) }),
    node('has_any has_all within has_any_keys has_all_keys', { field, values }),
    negatable('blank present missing', { field }),
    node('any all none', { field, where }),
    negatable('contains_json contained_by', { field, document }),
    negatable('tuple_in', {
      fields: fc.tuple(path, path),
      rows: fc.array(fc.oneof(fc.tuple(value, value), values), { maxLength: 2 }),
    }),
    fc.oneof(
      node('true false', {}),
      node('scope', { name: scope, args: values }),
      negatable('custom', { field, name, args: values }),
    ),
  );
}

export function filters(options = {}) {
  return fc.letrec((tie) => ({
    filter: fc.oneof(
      { maxDepth: 3 },
      { weight: 4, arbitrary: tie('leaf') },
      fc.record({
        op: words('and or'),
        args: fc.array(tie('filter'), { minLength: 2, maxLength: 3 }),
      }),
      fc.record({ op: fc.constant('not'), arg: tie('filter') }),
    ),
    leaf: leaves({ ...options, where: tie('filter') }),
  })).filter;
}

const TOKENS =
  `( ) [ ] { } , . : ' " \` “ ” „ ‘ ’ « » = == != <> < <= >> <<= + - \\ % ; 0 12 1e 1.5 x é 😀 not NOT and or in is null
true between has any all keys key contains contained by blank within iLike count( now today ago days week 2024-03-10
T12:30 12:30:00.5 Z +01:00 01`.split(/\s/);

/** The text after a few insertions, deletions and replacements of tokens or characters. */
export function mutatedTexts(texts, tokens = TOKENS) {
  const token = fc.constantFrom(...tokens);
  const insertion = fc.oneof(
    fc.constantFrom('', ' ', '\u00a0', '\n'),
    token,
    token.map((text) => ` ${text} `),
  );
  const edit = fc.tuple(fc.nat(), fc.nat(2), insertion, fc.boolean());
  return fc.tuple(texts, fc.array(edit, { minLength: 1, maxLength: 3 })).map(([original, edits]) =>
    edits.reduce((text, [position, removed, inserted, byToken]) => {
      const parts = byToken ? (text.match(/\w+|\W/gu) ?? []) : Array.from(text);
      return parts.toSpliced(position % (parts.length + 1), removed, inserted).join('');
    }, original),
  );
}

export const filterTexts = filters().map((ast) => printFilter(ast));

const KEYS = words(
  'op field fields value values args arg not where document rows name fn number time shifts amount unit x',
);
const PARTS = fc.oneof(
  fc.constantFrom(
    null,
    true,
    false,
    0,
    -1,
    1.5,
    999_999_999,
    1e9,
    -1e9,
    '',
    'a.b',
    '1',
    '1 ',
    [],
    {},
    [0],
    [[]],
  ),
  words(
    'eq in between and not blank any scope custom tuple_in contains contains_json has_any count now day',
  ),
  anyValue,
  filters(),
);

function containers(value) {
  return typeof value === 'object' && value !== null
    ? [value, ...Object.values(value).flatMap(containers)]
    : [];
}

/** The JSON form after one or two members, at any depth, are added, replaced or removed. */
export const mutatedDocuments = fc
  .tuple(
    filters(),
    fc.array(fc.tuple(fc.nat(), fc.nat(), words('add replace remove'), KEYS, PARTS), {
      minLength: 1,
      maxLength: 2,
    }),
  )
  .map(([ast, edits]) => {
    const document = JSON.parse(JSON.stringify(ast));
    for (const [which, member, action, newKey, part] of edits) {
      const all = containers(document);
      const target = all[which % all.length];
      const keys = Object.keys(target);
      const added = Array.isArray(target) ? target.length : newKey;
      const key = action === 'add' ? added : (keys[member % keys.length] ?? added);
      if (action !== 'remove') {
        target[key] = JSON.parse(JSON.stringify(part));
      } else if (Array.isArray(target)) {
        target.splice(key, 1);
      } else {
        delete target[key];
      }
    }
    return document;
  });
