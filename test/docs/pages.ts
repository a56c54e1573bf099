import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { marked, type Token } from 'marked';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export interface Page {
  /** From the repository's root. */
  readonly path: string;
  readonly text: string;
}

function markdownIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) {
      return /(?<!\.api)\.md$/.test(path) ? [path] : [];
    }
    return /^(node_modules|dist|test-results|\.(?!github).*)$/.test(entry.name)
      ? []
      : markdownIn(path);
  });
}

/** Every Markdown file in the repository, but the generated API reports. */
export const PAGES: Page[] = markdownIn(ROOT).map((file) => ({
  path: relative(ROOT, file),
  text: readFileSync(file, 'utf8'),
}));

/** In the order of the text, nested ones too. */
export function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  marked.walkTokens(marked.lexer(text), (token) => void tokens.push(token));
  return tokens;
}
