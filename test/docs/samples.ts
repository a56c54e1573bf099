// Every `ts` block is a module that compiles and runs by itself. None can be skipped.
// One of two comments, which a rendered page hides, may stand before a block:
//   <!-- continues -->     The block is the rest of the page's previous one.
//   <!-- file: db.ts -->   The page's other blocks can import this one as './db.js'.
// A comment after `console.log(…);`, on its line or the next, is what it prints. In that comment,
// "…" stands for any text.
import { type Page, tokensOf } from './pages.js';

/** One module, from one block or from several that continue each other. */
export interface Sample {
  /** The path of the page or the source file that it is in. */
  readonly page: string;
  /** The line of its first fence. */
  readonly line: number;
  /** The name that it is compiled under. */
  readonly file: string;
  /** Padded with blank lines, so that errors give the page's line numbers. */
  code: string;
}

const OTHER_LANGUAGES = /^(?:[cm]?[jt]sx?|javascript|typescript)\b/i;
const IMPORT = /^import .* from ['"]/m;
const TS_FENCE = /^[\s>]*(`{3,}|~{3,}) *ts\s*$/;
const DIRECTIVE = /^<!-- (?:(?<continues>continues)|file: (?<name>[\w.-]+)) -->/;
const PRINTED = /^ *console\.log\(.*\);(?: \/\/ (.+)|((?:\n *\/\/ .+)+))$/gm;

/** The line of each opening `ts` fence, since marked's tokens have no positions. */
function fenceLinesIn(text: string): number[] {
  const numbers: number[] = [];
  for (const [index, line] of text.split('\n').entries()) {
    if (TS_FENCE.test(line)) {
      numbers.push(index + 1);
    }
  }
  return numbers;
}

function refuseUntestedCode(path: string, language: string, code: string): void {
  if (OTHER_LANGUAGES.test(language) || IMPORT.test(code)) {
    throw new Error(`${path} has code that would not be tested. Mark its block "ts":\n${code}`);
  }
}

function appendBlock(sample: Sample, fenceLine: number, code: string): void {
  const linesSoFar = sample.code.split('\n').length;
  const lineBreaks = Math.max(1, fenceLine + 1 - linesSoFar);
  sample.code += '\n'.repeat(lineBreaks) + code;
}

/** The samples in a Markdown text. Throws for code that would escape the checks. */
export function samplesOf({ path, text }: Page): Sample[] {
  const samples: Sample[] = [];
  const fenceLines = fenceLinesIn(text);
  const tokens = tokensOf(text).filter(({ type }) => type !== 'space');

  for (const [index, token] of tokens.entries()) {
    if (token.type !== 'code') {
      continue;
    }
    if (token.lang !== 'ts') {
      refuseUntestedCode(path, token.lang ?? '', token.text);
      continue;
    }
    const line = fenceLines.shift() ?? 0;
    if (/@ts-(nocheck|ignore)/.test(token.text)) {
      throw new Error(`${path}:${line} turns type checks off.`);
    }

    const textBefore = tokens[index - 1]?.raw ?? '';
    const directive = DIRECTIVE.exec(textBefore)?.groups ?? {};
    const file = directive.name ?? `line-${line}.ts`;
    if (samples.some((sample) => sample.file === file)) {
      throw new Error(`${path} has two files named ${file}.`);
    }
    if (directive.continues === undefined) {
      samples.push({ page: path, line, file, code: '' });
    }

    const sample = samples.at(-1);
    if (sample === undefined) {
      throw new Error(`${path}:${line} has no block to continue.`);
    }
    appendBlock(sample, line, token.text);
  }
  return samples;
}

/** Node breaks long values into lines, so white space is not compared. */
export function withoutSpaces(text: string): string {
  return text.replace(/\s/g, '');
}

function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** Matches output, without its spaces, that has what the sample's comments promise, in order. */
export function promisedOutput({ code }: Sample): RegExp {
  const comments = [...code.matchAll(PRINTED)].map(
    ([, beside, below = '']) => beside ?? below.replace(/^ *\/\//gm, ''),
  );
  const parts = withoutSpaces(comments.join('…')).split('…');
  return new RegExp(parts.map(escapeRegExp).join('.*'));
}
