// Valid requests in each format for the tables of people.ts, each with plain SQL that must find the same people.
// The SQL runs over `people LEFT JOIN teams LEFT JOIN pets`. It is written beside the request, token by token, so
// the database's own precedence and null rule decide what is right.
import type { FormatName } from '@filterspec/compat';
import fc from 'fast-check';

export interface Sample {
  readonly params: [string, string][];
  readonly sql: string;
}

interface Text {
  readonly text: string;
  readonly sql: string;
}

type Value = string | number | boolean;

const COLUMNS: Record<string, { sql: string; values: Value[] }> = {
  id: { sql: 'people.id', values: [1, 3, 9] },
  name: { sql: 'people.name', values: ['ann', 'bob', "o'an", 'c'] },
  age: { sql: 'people.age', values: [17, 30, 31, -1] },
  active: { sql: 'people.active', values: [true, false] },
  born: { sql: 'people.born', values: ['1994-01-01', '2000-01-01'] },
  seen: { sql: 'people.seen', values: ['2024-03-10', '2024-03-10T18:30:00Z', '2024-03-11T00:00:00Z'] },
  'team.title': { sql: 'teams.title', values: ['red', 'blue', 'c'] },
  'pets.kind': { sql: 'pets.kind', values: ['cat', 'hen'] },
  'pets.legs': { sql: 'pets.legs', values: [2, 4] },
};

const OWN = ['id', 'name', 'age', 'active', 'born', 'seen'];
const TO_ONE = [...OWN, 'team.title'];
const TO_MANY = ['pets.kind', 'pets.legs'];
const SYMBOLS = { eq: '=', ne: '<>', lt: '<', le: '<=', gt: '>', ge: '>=' };

const pick = fc.constantFrom;
const quoted = (value: Value) => `'${String(value).replaceAll("'", "''")}'`;
const literal = (value: Value) => (typeof value === 'string' ? quoted(value) : String(value));

function sqlValue(field: string, value: Value | null): string {
  if (value === null) return 'NULL';
  if (field !== 'seen') return literal(value);
  return quoted(`${value}T00:00:00`.slice(0, 19).replace('T', ' '));
}

/** `wholeDays` leaves out the date for a datetime, which only the SQL-style formats read as midnight. */
const columns = (fields: string[], wholeDays = false) =>
  pick(...fields).chain((field) => {
    const values = COLUMNS[field].values.slice(wholeDays && field === 'seen' ? 1 : 0);
    return fc.record({ field: pick(field), value: pick(...values), list: fc.subarray(values) });
  });

const comparisons = (fields: string[], wholeDays = false) =>
  fc.tuple(columns(fields, wholeDays), pick(...Object.keys(SYMBOLS))).map(([{ field, value }, wanted]) => {
    const op = field === 'active' && wanted !== 'eq' ? 'ne' : wanted;
    return { field, op, value, sql: `${COLUMNS[field].sql} ${SYMBOLS[op]} ${sqlValue(field, value)}` };
  });

const nullTests = (fields: string[]) =>
  fc.tuple(pick(...fields), fc.boolean()).map(([field, not]) => ({
    field,
    not,
    sql: `${COLUMNS[field].sql} IS ${not ? 'NOT ' : ''}NULL`,
  }));

/** SQL has no empty list, so the SQL for one is a constant. */
const lists = (fields: string[], { nulls = false, empty = false, wholeDays = false } = {}) =>
  fc.tuple(columns(fields, wholeDays), fc.boolean()).map(([{ field, value, list }, withNull]) => {
    const values = [...(empty || list.length > 0 ? list : [value]), ...(nulls && withNull ? [null] : [])];
    const sql = `${COLUMNS[field].sql} IN (${values.map((item) => sqlValue(field, item)).join(', ')})`;
    return { field, values, sql: values.length === 0 ? '1 = 0' : sql };
  });

const texts = (fields: string[], parts = ['an', 'AN', 'b', 'e', 'A']) =>
  fc
    .tuple(
      pick(...fields.filter((field) => /name|title|kind/.test(field))),
      pick('contains', 'startswith', 'endswith'),
      pick(...parts),
    )
    .map(([field, op, part]) => {
      const pattern = `${op === 'startswith' ? '' : '%'}${part}${op === 'endswith' ? '' : '%'}`;
      return { field, op, part, pattern, sql: `${COLUMNS[field].sql} LIKE ${quoted(pattern.toLowerCase())}` };
    });

/** Chains with no more parentheses than chance gives them. */
function formulas(leaf: fc.Arbitrary<Text>, words: { and: string; or: string; not?: string; leftToRight?: boolean }) {
  const chain = (term: fc.Arbitrary<Text>) =>
    fc.tuple(term, fc.array(fc.tuple(pick('and', 'or'), term), { maxLength: 2 })).map(([head, links]) =>
      links.reduce(
        (left, [op, right]) => ({
          text: left.text + words[op] + right.text,
          sql: `${words.leftToRight ? `(${left.sql})` : left.sql} ${op} ${right.sql}`,
        }),
        head,
      ),
    );
  const group = (inner: fc.Arbitrary<Text>) =>
    fc.tuple(inner, fc.boolean()).map(([{ text, sql }, not]) => {
      const negated = not && words.not !== undefined;
      return { text: `${negated ? words.not : ''}(${text})`, sql: `${negated ? 'NOT ' : ''}(${sql})` };
    });
  const level = (depth: number): fc.Arbitrary<Text> =>
    chain(depth === 0 ? leaf : fc.oneof(leaf, group(leaf), group(level(depth - 1))));
  return fc.oneof(leaf, group(leaf), level(1), level(3));
}

const inParam = (param: string, formula: fc.Arbitrary<Text>): fc.Arbitrary<Sample> =>
  formula.map(({ text, sql }) => ({ params: [[param, text]], sql }));

const backslashed = (value: Value) => (typeof value === 'string' ? `'${value.replaceAll("'", "\\'")}'` : String(value));
const SHORT = { contains: 'co', startswith: 'sw', endswith: 'ew' };

function filterParamLeaves(fields: string[]): fc.Arbitrary<Text> {
  const leaf = fc.oneof(
    comparisons(fields).map(({ field, op, value, sql }) => ({ text: `${field} ${op} ${backslashed(value)}`, sql })),
    nullTests(fields).map(({ field, not, sql }) => ({ text: `${field} ${not ? 'ne' : 'eq'} (null)`, sql })),
    texts(fields).map(({ field, op, part, sql }) => ({ text: `${field} ${SHORT[op]} "${part}"`, sql })),
    pick(...fields).map((field) => {
      const { sql } = COLUMNS[field];
      return { text: `${field} pr`, sql: `(${sql} IS NOT NULL${field === 'name' ? ` AND TRIM(${sql}) <> ''` : ''})` };
    }),
  );
  return fc.oneof(
    leaf,
    leaf.map(({ text, sql }) => ({ text: `not ${text}`, sql: `NOT (${sql})` })),
  );
}

const WORDS = { and: ' and ', or: ' or ', not: 'not ' };

/** Conditions on a child and on its parent meet only at the top: an `or` of both under an `and` is refused. */
const filterParam = inParam(
  'filter',
  fc.oneof(
    formulas(filterParamLeaves(TO_ONE), WORDS),
    formulas(filterParamLeaves(TO_MANY), WORDS),
    fc
      .tuple(formulas(filterParamLeaves(TO_ONE), WORDS), pick('and', 'or'), formulas(filterParamLeaves(TO_MANY), WORDS))
      .map(([a, op, b]) => ({ text: `(${a.text}) ${op} not (${b.text})`, sql: `(${a.sql}) ${op} NOT (${b.sql})` })),
  ),
);

const whereable = inParam(
  'filter',
  formulas(
    fc.oneof(
      comparisons(OWN).map(({ field, op, value, sql }) => ({ text: `${field}${SYMBOLS[op]}${quoted(value)}`, sql })),
      comparisons(OWN).map(({ field, op, value, sql }) => ({
        text: `${field} ${op.replace(/^([lg])e/, '$1te').toUpperCase()} ${value}`,
        sql,
      })),
      lists(OWN).map(({ field, values, sql }) => ({ text: `${field} in (${values.join(', ')})`, sql })),
      columns(['name', 'age', 'born', 'seen']).map(({ field, value, list: [low = value] }) => ({
        text: `${field} between ${low} AND ${value}`,
        sql: `${COLUMNS[field].sql} BETWEEN ${sqlValue(field, low)} AND ${sqlValue(field, value)}`,
      })),
    ),
    { and: ' AND ', or: ' or ' },
  ),
);

const queryfy = inParam(
  'filter',
  formulas(
    fc.oneof(
      comparisons(OWN).map(({ field, op, value, sql }) => ({ text: field + SYMBOLS[op] + backslashed(value), sql })),
      nullTests(OWN).map(({ field, not, sql }) => ({ text: `${field} is ${not ? 'not ' : ''}nil`, sql })),
      texts(OWN).map(({ field, pattern, sql }) => ({ text: `${field}=~"${pattern}"`, sql })),
      texts(OWN).map(({ field, pattern, sql }) => ({ text: `${field} NOT LIKE "${pattern}"`, sql: `NOT (${sql})` })),
    ),
    { and: '&&', or: '||', leftToRight: true },
  ),
);

const ALL = [...TO_ONE, ...TO_MANY];
const joinSql = (parts: { sql: string }[], op: string) => parts.map(({ sql }) => `(${sql})`).join(` ${op} `) || '1 = 1';

function rqueryEntries(fields: string[]) {
  const operators = { ne: '$ne', lt: '$lt', le: '$lte', gt: '$gt', ge: '$gte' };
  const entry = fc.oneof(
    comparisons(fields).map(({ field, op, value, sql }) => ({
      field,
      json: op === 'eq' ? value : { [operators[op]]: String(value) },
      sql,
    })),
    nullTests(fields).map(({ field, not, sql }) => ({ field, json: not ? { $exists: '1' } : null, sql })),
    texts(fields).map(({ field, pattern, sql }) => ({ field, json: { $like: pattern }, sql })),
    fc.tuple(lists(fields, { nulls: true, empty: true }), fc.boolean(), fc.boolean()).map(([list, not, asText]) => {
      const text = `(${list.values.map((value) => (value === null ? 'NULL' : literal(value)))})`;
      const json = { [not ? '$nin' : '$in']: asText ? text : list.values };
      return { field: list.field, json, sql: not ? `NOT (${list.sql})` : list.sql };
    }),
  );
  return fc.uniqueArray(entry, { selector: ({ field }) => field, maxLength: 3 });
}

const rquery: fc.Arbitrary<Sample> = fc
  .oneof(fc.tuple(rqueryEntries(ALL), rqueryEntries(TO_ONE)), fc.tuple(rqueryEntries(TO_ONE), rqueryEntries(ALL)))
  .map(([where, or]) => {
    const json = (entries) => JSON.stringify(Object.fromEntries(entries.map(({ field, json }) => [field, json])));
    return {
      params: [
        ['where', json(where)],
        ['or', json(or)],
      ],
      sql: `(${joinSql(where, 'AND')}) AND (${joinSql(or, 'OR')})`,
    };
  });

const special = (value: Value | null) => (typeof value === 'boolean' || value === null ? `:${value}` : String(value));

const restfulQuery: fc.Arbitrary<Sample> = fc
  .tuple(
    fc.uniqueArray(
      fc.oneof(
        comparisons(ALL).map(({ field, op, value, sql }) => {
          const operator = { ne: 'neq', le: 'lteq', ge: 'gteq' }[op] ?? op;
          return { key: `query[${field}][${operator}]`, value: special(value), sql };
        }),
        nullTests(ALL).map(({ field, not, sql }) => ({
          key: `query[${field}][${not ? 'not' : 'is'}]`,
          value: ':nil',
          sql,
        })),
        texts(ALL).map(({ field, part }) => ({
          key: `query[${field}][like]`,
          value: part,
          sql: `${COLUMNS[field].sql} LIKE '%${part.toLowerCase()}%'`,
        })),
        pick({ key: 'query[active][is not]', value: ':true', sql: 'people.active IS NOT TRUE' }),
        fc.tuple(lists(ALL, { nulls: true }), fc.boolean()).map(([{ field, values, sql }, not]) => ({
          key: `query[${field}][${not ? 'notin' : 'in'}]`,
          value: values.map(special).join(','),
          sql: not ? `NOT (${sql})` : sql,
        })),
      ),
      { selector: ({ key }) => key, maxLength: 3 },
    ),
    pick('and', 'or'),
  )
  .map(([parts, join]) => ({
    params: [...parts.map(({ key, value }): [string, string] => [key, value]), ['query[join]', join]],
    sql: joinSql(parts, join),
  }));

const filterparams: fc.Arbitrary<Sample> = pick(TO_ONE, TO_MANY)
  .chain((fields) =>
    fc.tuple(
      fc.array(
        fc.oneof(
          comparisons(fields),
          nullTests(fields).map(({ field, not, sql }) => ({ field, op: 'is', value: not ? 'not null' : 'null', sql })),
          texts(fields).map(({ field, pattern, sql }) => ({ field, op: 'like', value: pattern, sql })),
          lists(fields, { empty: true }).map(({ field, values, sql }) => ({
            field,
            op: 'in',
            value: values.join(),
            sql,
          })),
          columns(fields.filter((field) => field !== 'active')).map(({ field, value, list: [low = value] }) => ({
            field,
            op: 'between',
            value: `${low},${value}`,
            sql: `${COLUMNS[field].sql} BETWEEN ${sqlValue(field, low)} AND ${sqlValue(field, value)}`,
          })),
        ),
        { minLength: 3, maxLength: 3 },
      ),
      fc.option(
        formulas(
          pick(0, 1, 2).map((i) => ({ text: `p${i}`, sql: `{${i}}` })),
          { and: '&', or: ' | ', not: '!' },
        ),
      ),
    ),
  )
  .map(([parts, binding]) => ({
    params: [
      ...parts.map(({ field, op, value }, i): [string, string] => [
        `filter[param][${field}][${op}][p${i}]`,
        `${value}`,
      ]),
      ['filter[binding]', binding?.text ?? ''],
    ],
    sql: binding?.sql.replace(/\{(\d)\}/g, (_, i) => `(${parts[i].sql})`) ?? joinSql(parts, 'AND'),
  }));

// In the standards a comparison is never unknown, and each condition on children stands alone.
const twoValued = (sql: string, op?: string) => `COALESCE(${sql}, ${op === 'ne' ? 'TRUE' : 'FALSE'})`;
const somePet = (sql: string) => `EXISTS (SELECT 1 FROM pets WHERE pets.person_id = people.id AND (${sql}))`;

function scimLeaves(fields: string[], nameOf: (field: string) => string): fc.Arbitrary<Text> {
  return fc.oneof(
    comparisons(fields, true).map(({ field, op, value, sql }) => ({
      text: `${nameOf(field)} ${op.toUpperCase()} ${JSON.stringify(value)}`,
      sql: twoValued(sql, op),
    })),
    texts(fields).map(({ field, op, part, sql }) => ({
      text: `${nameOf(field)} ${SHORT[op]} "${part}"`,
      sql: twoValued(sql),
    })),
    pick(...fields).map((field) => ({
      text: `${nameOf(field)} pr`,
      sql: twoValued(`${COLUMNS[field].sql} ${field === 'name' ? "<> ''" : 'IS NOT NULL'}`),
    })),
  );
}

const scim = inParam(
  'filter',
  formulas(
    fc.oneof(
      scimLeaves(TO_ONE, (field) => field.toUpperCase()),
      scimLeaves(TO_MANY, (field) => field).map(({ text, sql }) => ({ text, sql: somePet(sql) })),
      formulas(
        scimLeaves(TO_MANY, (field) => field.slice('pets.'.length)),
        WORDS,
      ).map(({ text, sql }) => ({
        text: `pets[${text}]`,
        sql: somePet(sql),
      })),
    ),
    WORDS,
  ),
);

const rsqlValue = (value) => (String(value).includes("'") ? `"${value}"` : String(value));
const rsqlLeaf = (field: string, operator: string, args: string, positive: string): Text => {
  const holds = TO_MANY.includes(field) ? somePet(positive) : twoValued(positive);
  return { text: field + operator + args, sql: operator === '!=' || operator === '=out=' ? `NOT ${holds}` : holds };
};

const rsql = inParam(
  'filter',
  formulas(
    fc.oneof(
      comparisons(ALL, true).map(({ field, op, value, sql }) =>
        rsqlLeaf(field, { eq: '==', ne: '!=' }[op] ?? `=${op}=`, rsqlValue(value), sql.replace('<>', '=')),
      ),
      fc
        .tuple(lists(ALL, { wholeDays: true }), pick('=in=', '=out='))
        .map(([{ field, values, sql }, operator]) => rsqlLeaf(field, operator, `(${values.map(rsqlValue)})`, sql)),
      fc
        .tuple(texts(ALL, ['an', 'b', 'e']), pick('==', '!='))
        .map(([{ field, pattern, sql }, operator]) => rsqlLeaf(field, operator, pattern.replaceAll('%', '*'), sql)),
    ),
    { and: ';', or: ',' },
  ),
);

function odataLeaves(fields: string[], nameOf: (field: string) => string): fc.Arbitrary<Text> {
  const typed = (field, value) => (field === 'born' || field === 'seen' ? value : literal(value));
  return fc.oneof(
    comparisons(fields, true).map(({ field, op, value, sql }) => ({
      text: `${nameOf(field)} ${op} ${typed(field, value)}`,
      sql: twoValued(sql, op),
    })),
    nullTests(fields).map(({ field, not, sql }) => ({ text: `null ${not ? 'ne' : 'eq'} ${nameOf(field)}`, sql })),
    lists(fields, { empty: true, wholeDays: true }).map(({ field, values, sql }) => ({
      text: `${nameOf(field)} in (${values.map((value) => typed(field, value))})`,
      sql: twoValued(sql),
    })),
    fc
      .tuple(
        texts(fields, ['an', 'b', 'e']),
        pick(['', ''], [' eq true', ' IS TRUE'], [' eq false', ' IS FALSE'], [' ne false', ' IS NOT FALSE']),
      )
      .map(([{ field, op, part, sql }, [suffix, is]]) => ({
        text: `${op}(${nameOf(field)},'${part}')${suffix}`,
        sql: `((${sql})${is})`,
      })),
  );
}

const odata = inParam(
  '$filter',
  formulas(
    fc.oneof(
      { weight: 3, arbitrary: odataLeaves(TO_ONE, (field) => field.replace('.', '/')) },
      pick({ text: 'active', sql: 'people.active' }),
      fc
        .tuple(
          pick('any', 'all'),
          formulas(
            odataLeaves(TO_MANY, (field) => field.replace('pets.', 'p/')),
            WORDS,
          ),
        )
        .map(([op, { text, sql }]) => ({
          text: `pets/${op}(p:${text})`,
          sql: op === 'any' ? somePet(sql) : `NOT ${somePet(`(${sql}) IS NOT TRUE`)}`,
        })),
    ),
    WORDS,
  ),
);

export const SAMPLES: Record<FormatName, fc.Arbitrary<Sample>> = {
  filter_param: filterParam,
  whereable,
  queryfy,
  rquery,
  restful_query: restfulQuery,
  filterparams,
  scim,
  rsql,
  odata,
};

/** Each format's parameters besides its conditions. */
const OTHERS: Record<FormatName, string> = {
  filter_param: 'sort=-age&limit=3&tz=Europe/Oslo',
  whereable: 'select=id,name&count=true',
  queryfy: 'order=name,age-&limit=3&offset=1',
  rquery: 'order=["name DESC"]&include=["pets"]&skip=1&count=1&where={"name":{"$regex":"^a(n|\\\\d)$"}}',
  restful_query: 'query[_sort][]=age-down&query[seen][lt]=last friday at 5pm&tz=Asia/Tokyo',
  filterparams: 'filter[order]=desc(age)&filter[param][age][multipleOf]=5',
  scim: 'sortBy=name&sortOrder=descending&startIndex=2&count=3&attributes=name',
  rsql: 'include=team&filter=tags=in=(a,b)',
  odata: '$orderby=pets/$count desc,name&$top=3&$skip=1&$count=true&$select=id,team/title',
};

const PIECES = [
  ...'()[]{}\'"\\,;:.&|!=<>~*%$/@ -+0\0\n\ud800😀é',
  ...['not ', ' and ', ' or ', 'null', '__proto__', 'constructor', 'secret', 'vault', 'tags', 'meta', 'pets', '1e999'],
];

const edits = fc.record({
  pair: fc.nat(),
  inKey: fc.nat(4),
  at: fc.nat(),
  cut: fc.nat(4),
  piece: fc.option(pick(...PIECES), { freq: 3 }),
});

/** A valid request after one to three small edits to its names and values. */
export function mutations(name: FormatName): fc.Arbitrary<[string, string][]> {
  return fc
    .tuple(SAMPLES[name], fc.boolean(), fc.array(edits, { minLength: 1, maxLength: 3 }))
    .map(([sample, more, list]) => {
      const pairs = [...sample.params, ...new URLSearchParams(more ? OTHERS[name] : '')].map((pair) => [...pair]);
      for (const { pair, inKey, at, cut, piece } of list) {
        const [target, side] = [pairs[pair % pairs.length], inKey === 0 ? 0 : 1];
        const start = at % (target[side].length + 1);
        target[side] = target[side].slice(0, start) + (piece ?? '') + target[side].slice(start + cut);
      }
      return pairs as [string, string][];
    });
}
