import { readFileSync } from 'node:fs';
import type { ZodType } from 'zod';
import { Failure } from '../failure.js';

/** Reads a JSON file as editors and shells save one, and checks its shape. */
export function readJsonFile<Value>(path: string, schema: ZodType<Value>): Value {
  const result = schema.safeParse(parse(decode(read(path), path), path));
  if (result.success) {
    return result.data;
  }
  const faults = result.error.issues.map((issue) =>
    issue.path.length === 0 ? issue.message : `${issue.path.join('.')}: ${issue.message}`,
  );
  throw new Failure(`In ${path}: ${faults.slice(0, 5).join('; ')}.`);
}

function read(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new Failure(
      code === 'ENOENT' ? `There is no file ${path}.` : `Cannot read ${path} (${code}).`,
    );
  }
}

function decode(bytes: Buffer, path: string): string {
  // JSON starts with ASCII, so a zero byte gives UTF-16 away even without a byte order mark.
  const [first, second] = bytes;
  const encoding =
    first === 0xfe || first === 0
      ? 'utf-16be'
      : first === 0xff || second === 0
        ? 'utf-16le'
        : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Failure(`${path} is neither UTF-8 nor UTF-16. Save it as UTF-8.`);
  }
}

function parse(text: string, path: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /at position (\d+)/.exec(message)?.[1];
    const line =
      position === undefined
        ? ''
        : ` on line ${text.slice(0, Number(position)).split('\n').length}`;
    const reason = message
      .replace(/(?: in JSON)? at position.*| is not valid JSON$/s, '')
      .replace(/\s+/g, ' ');
    throw new Failure(`${path} is not JSON: ${reason}${line}.`);
  }
}
