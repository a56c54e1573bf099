// The `@example` blocks in the packages' doc comments. The rules in samples.ts hold for them too.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Page, ROOT } from './pages.js';
import { type Sample, samplesOf } from './samples.js';

const DOC_COMMENT = /^[ \t]*\/\*\*[\s\S]*?\*\//gm;
/** The star, or the opening of the comment, before the text of a line. */
const MARGIN = /^[ \t]*\/?\*+ ?/gm;
/** The tag, but not the same letters in "ann@example.com". */
const EXAMPLE_TAG = /(?<!\S)@example(?!\S)/;

function sourcesOf(packageName: string): Page[] {
  const folder = join('packages', packageName, 'src');
  return readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => /(?<!\.test)\.tsx?$/.test(name))
    .map((name) => join(folder, name))
    .map((path) => ({ path, text: readFileSync(join(ROOT, path), 'utf8') }));
}

/** Every source file of the published packages. */
export const SOURCES: Page[] = readdirSync(join(ROOT, 'packages'), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .flatMap((entry) => sourcesOf(entry.name));

function countLineBreaks(text: string): number {
  return text.split('\n').length - 1;
}

/** The examples in one source file. Throws for an `@example` that has no `ts` block. */
export function examplesOf({ path, text }: Page): Sample[] {
  const examples: Sample[] = [];
  for (const comment of text.matchAll(DOC_COMMENT)) {
    const markdown = comment[0].slice(0, -'*/'.length).replace(MARGIN, '');
    const [description, ...sections] = markdown.split(EXAMPLE_TAG);
    let linesBefore = countLineBreaks(text.slice(0, comment.index) + description);
    for (const section of sections) {
      // The blank lines make an error give the line number in the source file.
      const samples = samplesOf({ path, text: '\n'.repeat(linesBefore) + section });
      if (samples.length === 0) {
        throw new Error(`${path}:${linesBefore + 1} has an @example without a "ts" block.`);
      }
      examples.push(...samples);
      linesBefore += countLineBreaks(section);
    }
  }
  return examples;
}
