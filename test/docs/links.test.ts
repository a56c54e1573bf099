import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Slugger from 'github-slugger';
import { expect, test } from 'vitest';
import { PAGES, type Page, ROOT, tokensOf } from './pages.js';

/** The anchors that GitHub gives to a page's headings. It leaves out the target of a link. */
function anchorsOf(text: string): string[] {
  const slugger = new Slugger();
  const headings = tokensOf(text).filter((token) => token.type === 'heading');
  return headings.map((heading) => slugger.slug(heading.text.replace(/\]\(.*?\)/g, ']')));
}

function brokenLinks({ path, text }: Page): string[] {
  const links = tokensOf(text)
    .filter((token) => token.type === 'link' || token.type === 'image')
    .map((token) => token.href);
  return links.filter((link) => {
    if (URL.canParse(link)) {
      return false;
    }
    const [file, anchor] = link.split('#').map(decodeURIComponent);
    const target = file === '' ? path : join(dirname(path), file);
    if (!existsSync(join(ROOT, target))) {
      return true;
    }
    const page = PAGES.find((other) => other.path === target);
    return anchor !== undefined && page !== undefined && !anchorsOf(page.text).includes(anchor);
  });
}

test('relative links and their anchors resolve', () => {
  expect(PAGES.flatMap((page) => brokenLinks(page).map((link) => `${page.path}: ${link}`))).toEqual(
    [],
  );
});

test('a missing file or anchor is noticed', () => {
  const text =
    '[a](../LICENSE) ![b](nothing.png)\n\n| c |\n| - |\n| [d](../spec/language.md#nothing) |';
  expect(brokenLinks({ path: 'docs/page.md', text })).toEqual([
    'nothing.png',
    '../spec/language.md#nothing',
  ]);
});
