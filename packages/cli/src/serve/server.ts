import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { Duplex } from 'node:stream';
import type { FilterError } from '@filterspec/core';
import { filterError, spanOf } from '@filterspec/core/backend';
import { toProblem } from '@filterspec/http';
import { EXIT, Failure } from '../failure.js';

/** The server has no authentication, so it listens only on loopback. */
export const HOST = '127.0.0.1';

const HEADERS_TIMEOUT_MS = 20_000;
const REQUEST_TIMEOUT_MS = 30_000;
const IDLE_SWEEP_MS = 50;

/** How long a refused client has to finish sending, and read the answer. */
const LINGER_MS = 5000;

/**
 * Starts a server on `HOST`. `maxHeaderSize` is in bytes, and counts the URL. Throws a `Failure` if
 * the port cannot be had.
 */
export async function listen(
  app: RequestListener,
  port: number,
  maxHeaderSize: number,
): Promise<Server> {
  const server = createServer(
    { maxHeaderSize, headersTimeout: HEADERS_TIMEOUT_MS, requestTimeout: REQUEST_TIMEOUT_MS },
    app,
  );
  server.on('clientError', (error, socket) => refuse(error, socket, maxHeaderSize));
  try {
    server.listen(port, HOST);
    await once(server, 'listening');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const reason = code === 'EADDRINUSE' ? 'it is in use' : code;
    throw new Failure(`Cannot listen on port ${port}: ${reason}.`, EXIT.failed);
  }
  return server;
}

/** Stops listening, and gives the requests under way `graceMs` to finish. */
export async function close(server: Server, graceMs: number): Promise<void> {
  // `server.close` ends only the connections that are idle now. A kept-alive one that is answered
  // later would hold the server open.
  const sweep = setInterval(() => server.closeIdleConnections(), IDLE_SWEEP_MS);
  const deadline = setTimeout(() => server.closeAllConnections(), graceMs);
  server.close();
  await once(server, 'close');
  clearInterval(sweep);
  clearTimeout(deadline);
}

/** Sends a problem body for what Node's HTTP parser refuses. Node's own answer has no body. */
function refuse({ code }: NodeJS.ErrnoException, socket: Duplex, maxHeaderSize: number): void {
  // The parser fails again on each further chunk of a request that has been answered.
  if (socket.writableEnded) {
    return;
  }
  const isParserError = code?.startsWith('HPE_');
  if (!socket.writable || !isParserError) {
    socket.destroy();
    return;
  }
  const body = JSON.stringify(toProblem(refusalFor(code, maxHeaderSize)));
  const lines = [
    'HTTP/1.1 400 Bad Request',
    'content-type: application/problem+json',
    `content-length: ${Buffer.byteLength(body)}`,
    'connection: close',
    '',
    body,
  ];
  socket.end(lines.join('\r\n'));
  setTimeout(() => socket.destroy(), LINGER_MS).unref();
}

function refusalFor(parserCode: string | undefined, maxHeaderSize: number): FilterError {
  const place = { param: 'url', span: spanOf('') };
  if (parserCode === 'HPE_HEADER_OVERFLOW') {
    const message = `The URL and headers are longer than ${maxHeaderSize} bytes.`;
    return filterError('limit_exceeded', message, place);
  }
  const message =
    'This is not valid HTTP. In a URL, percent-encode spaces and all that is not ASCII.';
  return filterError('syntax', message, place);
}
