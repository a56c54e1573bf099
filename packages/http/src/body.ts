import type { ErrorCode, FilterError } from '@filterspec/core';
import { filterError, spanOf } from '@filterspec/core/backend';

/** `application/json`, or a type such as `application/vnd.api+json`, with any parameters. */
const JSON_TYPE = /^application\/(?:[^;\s]+\+)?json\s*(?:;|$)/i;

/** UTF-8 takes at most this many bytes for each UTF-16 unit of a string. */
const MAX_BYTES_PER_UNIT = 3;

/**
 * The input in a POST body: its JSON text, or the object that a framework has already made of it.
 * Throws `FilterError` for a body that is no JSON object, or is longer than `limit` bytes.
 */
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
    const bytes = await collect(body as Chunks, limit);
    return objectText(decode(bytes), limit);
  }
  // `curl -d '{"filter": …}'` labels its body as a form. A form parser then makes the whole text
  // the name of one unknown parameter, and the request would run without its filter.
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

/**
 * Accepts only text that starts as a JSON object. The core would read any other as a query string.
 */
function objectText(text: string, limit: number): string {
  const mayBeTooLong = text.length * MAX_BYTES_PER_UNIT > limit;
  if (mayBeTooLong && new TextEncoder().encode(text).length > limit) {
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
