import { describe, expect, test } from 'vitest';
import { createDatabase, isAvailable } from '../src/databases/index.js';

// A code point collation would hide a missing COLLATE from every other test.
describe.each(['postgres', 'mysql'] as const)('a throwaway %s database', (engine) => {
  test.skipIf(!isAvailable(engine))('does not sort by code point', async () => {
    const database = await createDatabase(engine);
    try {
      await database.run('CREATE TABLE words (word varchar(10))');
      await database.run("INSERT INTO words VALUES ('B'), ('a')");
      expect(await database.run('SELECT word FROM words ORDER BY word')).toEqual([
        { word: 'a' },
        { word: 'B' },
      ]);
    } finally {
      await database.drop();
    }
  });
});
