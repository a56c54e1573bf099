import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { PAGES } from './pages.js';
import { Project } from './project.js';
import { promisedOutput, samplesOf, withoutSpaces } from './samples.js';

describe('the samples in the docs', () => {
  const samples = PAGES.flatMap(samplesOf);
  let project: Project;
  let errors: string;

  beforeAll(() => {
    project = new Project(samples);
    errors = project.compile();
  });
  afterAll(() => project.remove());

  test('compile', () => {
    expect(samples.length).toBeGreaterThan(0);
    expect(errors).toBe('');
  });

  test.each(samples.map((sample) => [`${sample.page}:${sample.line}`, sample] as const))(
    '%s runs',
    (_, sample) => {
      const { status, output } = project.run(sample);
      expect(status, output).toBe(0);
      expect(withoutSpaces(output), output).toMatch(promisedOutput(sample));
    },
  );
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

  test('joins blocks, and notices a wrong type, a throw and a wrong output', () => {
    const samples = read(
      `<!-- file: one.ts -->\n${block('export const one = 1;')}`,
      block("import { one } from './one.js';"),
      `<!-- continues -->\n${block('const text: string = one;\nconsole.log(text); // 2')}`,
      block("await Promise.reject(new Error('thrown'));"),
    );
    const [, joined, throwing] = samples;
    const project = new Project(samples);
    try {
      expect(project.compile()).toContain('page.md/line-6.ts(12,7): error TS2322');
      expect(project.run(joined)).toEqual({ status: 0, output: '1\n' });
      expect(promisedOutput(joined)).toEqual(/2/);
      expect(project.run(throwing)).toEqual({
        status: 1,
        output: expect.stringContaining('thrown'),
      });
    } finally {
      project.remove();
    }
  });
});
