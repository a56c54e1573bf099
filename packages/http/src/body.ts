import type { ErrorCode, FilterError } from '@filterspec/core';
import { filterError, spanOf } from '@filterspec/core/backend';

const JSON_TYPE = /^application\/(?:[^;\s]+\+)?json\s*(?:;|$)/i;

/** The input in a POST body: its JSON text, or the object that a framework has already made of it. */
export async function readBody(
  body: unknown,
  contentType: string | undefined,
  limit: number,
): Promise<string | object> {
  if (body === undefined || body === null) {
    throw notAnObject();
  }
  if (typeof body === 'string') {
    return objectText(body, limit);
  }
  if (body instanceof Uint8Array) {
    return objectText(decode(body), limit);
  }
  if (typeof body !== 'object' || Array.isArray(body)) {
    throw notAnObject();
  }
  if (Symbol.asyncIterator in body) {
    return objectText(decode(await collect(body as Chunks, limit)), limit);
  }
  // A form parser makes one unknown parameter out of JSON text, and every condition in it would be ignored.
  if (!JSON_TYPE.test(contentType ?? '')) {
    throw refuse('syntax', 'Send the body as application/json.');
  }
  return body;
}

type Chunks = AsyncIterable<Uint8Array<ArrayBuffer>>;

async function collect(stream: Chunks, limit: number): Promise<Uint8Array> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > limit) {
      throw tooLong(limit);
    }
    chunks.push(chunk);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

function decode(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw refuse('invalid_value', 'The body is not UTF-8.');
  }
}

/** Any other text would be read as a query string. */
function objectText(text: string, limit: number): string {
  if (text.length * 3 > limit && new TextEncoder().encode(text).length > limit) {
    throw tooLong(limit);
  }
  if (!/^\s*\{/.test(text)) {
    throw notAnObject();
  }
  return text;
}

function notAnObject(): FilterError {
  return refuse('syntax', 'The body must be a JSON object, such as {"filter": "id eq 1"}.');
}

function tooLong(limit: number): FilterError {
  return refuse('limit_exceeded', `The body is longer than ${limit} bytes.`);
}

function refuse(code: ErrorCode, message: string): FilterError {
  return filterError(code, message, { param: 'body', span: spanOf('') });
}
