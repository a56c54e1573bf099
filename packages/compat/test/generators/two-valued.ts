// In the standards a comparison is never unknown, and each condition on children stands alone.
export const twoValued = (sql: string, op?: string) =>
  `COALESCE(${sql}, ${op === 'ne' ? 'TRUE' : 'FALSE'})`;
export const somePet = (sql: string) =>
  `EXISTS (SELECT 1 FROM pets WHERE pets.person_id = people.id AND (${sql}))`;
