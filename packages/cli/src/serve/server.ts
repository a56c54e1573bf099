import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { Duplex } from 'node:stream';
import { filterError, spanOf } from '@filterspec/core/backend';
import { toProblem } from '@filterspec/http';
import { EXIT, Failure } from '../failure.js';

export const HOST = '127.0.0.1';

/** How long a refused client has to finish sending, and read the answer. */
const LINGER_MS = 5000;

export async function listen(
  app: RequestListener,
  port: number,
  maxHeaderSize: number,
): Promise<Server> {
  const server = createServer(
    { maxHeaderSize, headersTimeout: 20_000, requestTimeout: 30_000 },
    app,
  );
  server.on('clientError', (error, socket) => refuse(error, socket, maxHeaderSize));
  try {
    await once(server.listen(port, HOST), 'listening');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new Failure(
      `Cannot listen on port ${port}: ${code === 'EADDRINUSE' ? 'it is in use' : code}.`,
      EXIT.failed,
    );
  }
  return server;
}

/** Stops listening, and gives the requests under way `graceMs` to finish. */
export async function close(server: Server, graceMs: number): Promise<void> {
  // A kept-alive connection becomes idle only when its response has been sent.
  const sweep = setInterval(() => server.closeIdleConnections(), 50);
  const deadline = setTimeout(() => server.closeAllConnections(), graceMs);
  await once(server.close(), 'close');
  clearInterval(sweep);
  clearTimeout(deadline);
}

/** Answers what Node's own parser refuses, which would otherwise get no body. */
function refuse({ code }: NodeJS.ErrnoException, socket: Duplex, maxHeaderSize: number): void {
  // The parser fails again on each further chunk.
  if (socket.writableEnded) {
    return;
  }
  if (!socket.writable || !code?.startsWith('HPE_')) {
    return void socket.destroy();
  }
  const place = { param: 'url', span: spanOf('') };
  const error =
    code === 'HPE_HEADER_OVERFLOW'
      ? filterError(
          'limit_exceeded',
          `The URL and headers are longer than ${maxHeaderSize} bytes.`,
          place,
        )
      : filterError(
          'syntax',
          'This is not valid HTTP. In a URL, percent-encode spaces and all that is not ASCII.',
          place,
        );
  const body = JSON.stringify(toProblem(error));
  const headers = `content-type: application/problem+json\r\ncontent-length: ${Buffer.byteLength(body)}\r\nconnection: close`;
  socket.end(`HTTP/1.1 400 Bad Request\r\n${headers}\r\n\r\n${body}`);
  setTimeout(() => socket.destroy(), LINGER_MS).unref();
}
