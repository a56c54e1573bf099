import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { examplesOf, SOURCES } from './examples.js';
import { PAGES } from './pages.js';
import { Project } from './project.js';
import { promisedOutput, type Sample, samplesOf, withoutSpaces } from './samples.js';

function withPlaces(samples: readonly Sample[]): [place: string, sample: Sample][] {
  return samples.map((sample) => [`${sample.page}:${sample.line}`, sample]);
}

describe('the samples in the docs and the examples in doc comments', () => {
  const samples = PAGES.flatMap(samplesOf);
  const examples = SOURCES.flatMap(examplesOf);
  let project: Project;
  let errors: string;

  beforeAll(async () => {
    // One project holds both, so that the compiler reads the ORMs' types only once.
    project = new Project([...samples, ...examples]);
    errors = await project.compile();
  });
  afterAll(() => project.remove());

  async function expectToRun(sample: Sample): Promise<void> {
    const { status, output } = await project.run(sample);
    expect(status, output).toBe(0);
    expect(withoutSpaces(output), output).toMatch(promisedOutput(sample));
  }

  test('are found', () => {
    expect(samples.length, 'samples in the docs').toBeGreaterThan(0);
    expect(examples.length, 'examples in doc comments').toBeGreaterThan(0);
  });

  test('compile', () => {
    expect(errors).toBe('');
  });

  // Two pages may listen on the same port. An example starts no server, so several can run at once.
  test.each(withPlaces(samples))('%s runs', (_, sample) => expectToRun(sample));
  test.concurrent.each(withPlaces(examples))('%s runs', (_, example) => expectToRun(example));
});

describe('reading doc comments', () => {
  const read = (...lines: string[]) => examplesOf({ path: 'source.ts', text: lines.join('\n') });

  test('finds each example, at its line and with its indentation', () => {
    const examples = read(
      '/** Not an example: ann@example.com */',
      'class A {',
      '  /**',
      '   * @example',
      '   * ```ts',
      '   * @Entity()',
      '   *',
      '   *   class B {}',
      '   * ```',
      '   * @example With a caption',
      '   * ```ts',
      '   * console.log(2 * 3); // 6',
      '   * ```',
      '   * @throws Never.',
      '   */',
    );
    expect(examples.map(({ line, code }) => [line, code])).toEqual([
      [5, `${'\n'.repeat(5)}@Entity()\n\n  class B {}`],
      [11, `${'\n'.repeat(11)}console.log(2 * 3); // 6`],
    ]);
    expect(promisedOutput(examples[1])).toEqual(/6/);
  });

  test.each([
    '/** @example f(1) */',
    '/**\n * @example\n * ```\n * f(1);\n * ```\n */',
    '/**\n * @example\n * ```js\n * f(1);\n * ```\n */',
    '/**\n * @example\n * ```ts\n * // @ts-nocheck\n * ```\n */',
  ])('refuses %j', (text) => {
    expect(() => read(text)).toThrow('source.ts');
  });
});

describe('the check itself', () => {
  const block = (code: string, language = 'ts') => `\`\`\`${language}\n${code}\n\`\`\`\n`;
  const read = (...parts: string[]) => samplesOf({ path: 'page.md', text: parts.join('\n') });

  test.each([
    block('1', 'js'),
    block('1', 'typescript'),
    block('1', 'ts skip'),
    block("import a from 'a';", ''),
    block('// @ts-nocheck'),
    `<!-- continues -->\n${block('1')}`,
  ])('refuses %j', (text) => {
    expect(() => read(text)).toThrow('page.md');
  });

  test('joins blocks, and notices a wrong type, a throw and a wrong output', async () => {
    const samples = read(
      `<!-- file: one.ts -->\n${block('export const one = 1;')}`,
      block("import { one } from './one.js';"),
      `<!-- continues -->\n${block('const text: string = one;\nconsole.log(text); // 2')}`,
      block("await Promise.reject(new Error('thrown'));"),
    );
    const [, joined, throwing] = samples;
    const project = new Project(samples);
    try {
      expect(await project.compile()).toContain('page.md/line-6.ts(12,7): error TS2322');
      expect(await project.run(joined)).toEqual({ status: 0, output: '1\n' });
      expect(promisedOutput(joined)).toEqual(/2/);
      expect(await project.run(throwing)).toEqual({
        status: 1,
        output: expect.stringContaining('thrown'),
      });
    } finally {
      project.remove();
    }
  });
});
