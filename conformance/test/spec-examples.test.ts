import { describe, expect, test } from 'vitest';
import { coreImplementation, runVectors } from '../src/harness/index.js';
import { readExamples } from '../src/vectors/examples.js';
import { schemaFault } from '../src/vectors/index.js';
import { readSpecFile } from '../src/vectors/spec-files.js';

describe.each(['language.md', 'requests.md'])('%s', (page) => {
  const examples = readExamples(page);

  test('every code block is an example with a name of its own', () => {
    const openings = readSpecFile(page)
      .match(/^```.*$/gm)
      .filter((_fence, position) => position % 2 === 0);
    const names = examples
      .filter(({ command }) => command !== 'print')
      .map(({ id }) => id.split('/')[1]);
    expect(openings).toEqual([...new Set(names)].map((name) => `\`\`\`example ${name}`));
    expect(schemaFault('vectors', { description: page, vectors: examples })).toBeUndefined();
  });

  test.each(examples.map((example) => [example.id, example]))('%s', async (_id, example) => {
    const [{ outcome, reason }] = await runVectors(coreImplementation(), [example]);
    expect(outcome, reason).toBe('pass');
  });
});
