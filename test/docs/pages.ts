import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { marked, type Token } from 'marked';

/** The top of the repository. */
export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** A file that can hold samples. */
export interface Page {
  /** From the repository's root. */
  readonly path: string;
  readonly text: string;
}

const SKIPPED_FOLDER = /^(node_modules|dist|test-results|\.(?!github).*)$/;
const MARKDOWN_FILE = /(?<!\.api)\.md$/;

function markdownIn(folder: string): string[] {
  const files: string[] = [];
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) {
      if (!SKIPPED_FOLDER.test(entry.name)) {
        files.push(...markdownIn(path));
      }
    } else if (MARKDOWN_FILE.test(path)) {
      files.push(path);
    }
  }
  return files;
}

/** Every Markdown file in the repository, but the generated API reports. */
export const PAGES: Page[] = markdownIn(ROOT).map((file) => ({
  path: relative(ROOT, file),
  text: readFileSync(file, 'utf8'),
}));

/** The Markdown tokens of a text, in order, with those inside lists, quotes and tables. */
export function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  marked.walkTokens(marked.lexer(text), (token) => {
    tokens.push(token);
  });
  return tokens;
}
