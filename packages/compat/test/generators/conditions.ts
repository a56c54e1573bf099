// Conditions on the tables of people.ts, each with its SQL, for a format to spell.
import fc from 'fast-check';

export type Value = string | number | boolean;

export const COLUMNS: Record<string, { sql: string; values: Value[] }> = {
  id: { sql: 'people.id', values: [1, 3, 9] },
  name: { sql: 'people.name', values: ['ann', 'bob', "o'an", 'c'] },
  age: { sql: 'people.age', values: [17, 30, 31, -1] },
  active: { sql: 'people.active', values: [true, false] },
  born: { sql: 'people.born', values: ['1994-01-01', '2000-01-01'] },
  seen: {
    sql: 'people.seen',
    values: ['2024-03-10', '2024-03-10T18:30:00Z', '2024-03-11T00:00:00Z'],
  },
  'team.title': { sql: 'teams.title', values: ['red', 'blue', 'c'] },
  'pets.kind': { sql: 'pets.kind', values: ['cat', 'hen'] },
  'pets.legs': { sql: 'pets.legs', values: [2, 4] },
};

export const OWN = ['id', 'name', 'age', 'active', 'born', 'seen'];
export const TO_ONE = [...OWN, 'team.title'];
export const TO_MANY = ['pets.kind', 'pets.legs'];
export const ALL = [...TO_ONE, ...TO_MANY];
export const SYMBOLS = { eq: '=', ne: '<>', lt: '<', le: '<=', gt: '>', ge: '>=' };

export const SHORT = { contains: 'co', startswith: 'sw', endswith: 'ew' };

export const pick = fc.constantFrom;
export const quoted = (value: Value) => `'${String(value).replaceAll("'", "''")}'`;
export const literal = (value: Value) =>
  typeof value === 'string' ? quoted(value) : String(value);

export const backslashed = (value: Value) =>
  typeof value === 'string' ? `'${value.replaceAll("'", "\\'")}'` : String(value);

export function sqlValue(field: string, value: Value | null): string {
  if (value === null) {
    return 'NULL';
  }
  if (field !== 'seen') {
    return literal(value);
  }
  return quoted(`${value}T00:00:00`.slice(0, 19).replace('T', ' '));
}

/**
 * `wholeDays` leaves out the date for a datetime, which only the SQL-style formats read as
 * midnight.
 */
export const columns = (fields: string[], wholeDays = false) =>
  pick(...fields).chain((field) => {
    const values = COLUMNS[field].values.slice(wholeDays && field === 'seen' ? 1 : 0);
    return fc.record({ field: pick(field), value: pick(...values), list: fc.subarray(values) });
  });

export const comparisons = (fields: string[], wholeDays = false) =>
  fc
    .tuple(columns(fields, wholeDays), pick(...Object.keys(SYMBOLS)))
    .map(([{ field, value }, wanted]) => {
      const op = field === 'active' && wanted !== 'eq' ? 'ne' : wanted;
      return {
        field,
        op,
        value,
        sql: `${COLUMNS[field].sql} ${SYMBOLS[op]} ${sqlValue(field, value)}`,
      };
    });

export const nullTests = (fields: string[]) =>
  fc.tuple(pick(...fields), fc.boolean()).map(([field, not]) => ({
    field,
    not,
    sql: `${COLUMNS[field].sql} IS ${not ? 'NOT ' : ''}NULL`,
  }));

/** SQL has no empty list, so the SQL for one is a constant. */
export const lists = (fields: string[], { nulls = false, empty = false, wholeDays = false } = {}) =>
  fc.tuple(columns(fields, wholeDays), fc.boolean()).map(([{ field, value, list }, withNull]) => {
    const values = [
      ...(empty || list.length > 0 ? list : [value]),
      ...(nulls && withNull ? [null] : []),
    ];
    const sql = `${COLUMNS[field].sql} IN (${values.map((item) => sqlValue(field, item)).join(', ')})`;
    return { field, values, sql: values.length === 0 ? '1 = 0' : sql };
  });

export const texts = (fields: string[], parts = ['an', 'AN', 'b', 'e', 'A']) =>
  fc
    .tuple(
      pick(...fields.filter((field) => /name|title|kind/.test(field))),
      pick('contains', 'startswith', 'endswith'),
      pick(...parts),
    )
    .map(([field, op, part]) => {
      const pattern = `${op === 'startswith' ? '' : '%'}${part}${op === 'endswith' ? '' : '%'}`;
      return {
        field,
        op,
        part,
        pattern,
        sql: `${COLUMNS[field].sql} LIKE ${quoted(pattern.toLowerCase())}`,
      };
    });
