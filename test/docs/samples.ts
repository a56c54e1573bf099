// Every `ts` block is a module that compiles and runs by itself. None can be skipped.
// One of two comments, which a rendered page hides, may stand before a block:
//   <!-- continues -->     The block is the rest of the page's previous one.
//   <!-- file: db.ts -->   The page's other blocks can import this one as './db.js'.
// A comment after `console.log(…);`, on its line or the next, is what it prints. There, "…" stands for any text.
import { type Page, tokensOf } from './pages.js';

export interface Sample {
  readonly page: string;
  readonly line: number;
  readonly file: string;
  /** With blank lines, so that errors give the page's line numbers. */
  code: string;
}

const OTHER_LANGUAGES = /^(?:[cm]?[jt]sx?|javascript|typescript)\b/i;
const PRINTED = /^ *console\.log\(.*\);(?: \/\/ (.+)|((?:\n *\/\/ .+)+))$/gm;

export function samplesOf({ path, text }: Page): Sample[] {
  const samples: Sample[] = [];
  const fences = text
    .split('\n')
    .flatMap((line, index) => (/^[\s>]*(`{3,}|~{3,}) *ts\s*$/.test(line) ? [index + 1] : []));
  const tokens = tokensOf(text).filter(({ type }) => type !== 'space');

  for (const [index, token] of tokens.entries()) {
    if (token.type !== 'code') {
      continue;
    }
    if (token.lang !== 'ts') {
      if (OTHER_LANGUAGES.test(token.lang ?? '') || /^import .* from ['"]/m.test(token.text)) {
        throw new Error(
          `${path} has code that would not be tested. Mark its block "ts":\n${token.text}`,
        );
      }
      continue;
    }
    const line = fences.shift() ?? 0;
    if (/@ts-(nocheck|ignore)/.test(token.text)) {
      throw new Error(`${path}:${line} turns type checks off.`);
    }

    const [, continues, name] =
      /^<!-- (?:(continues)|file: ([\w.-]+)) -->/.exec(tokens[index - 1]?.raw ?? '') ?? [];
    const file = name ?? `line-${line}.ts`;
    if (samples.some((sample) => sample.file === file)) {
      throw new Error(`${path} has two files named ${file}.`);
    }
    if (continues === undefined) {
      samples.push({ page: path, line, file, code: '' });
    }

    const sample = samples.at(-1);
    if (sample === undefined) {
      throw new Error(`${path}:${line} has no block to continue.`);
    }
    sample.code += '\n'.repeat(Math.max(1, line + 1 - sample.code.split('\n').length)) + token.text;
  }
  return samples;
}

/** Node breaks long values into lines, so white space is not compared. */
export function withoutSpaces(text: string): string {
  return text.replace(/\s/g, '');
}

/** Matches output, without its spaces, that holds what the sample's comments promise, in their order. */
export function promisedOutput({ code }: Sample): RegExp {
  const comments = [...code.matchAll(PRINTED)].map(
    ([, beside, below = '']) => beside ?? below.replace(/^ *\/\//gm, ''),
  );
  const parts = withoutSpaces(comments.join('…')).split('…');
  return new RegExp(parts.map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('.*'));
}
