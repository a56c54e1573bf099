import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** A relay on loopback that can stall its connections, or cut them and refuse new ones. */
export async function proxyTo(url) {
  const { hostname, port, protocol } = new URL(url);
  const sockets = new Set();
  const relay = createServer((client) => {
    const upstream = connect(Number(port || (protocol === 'mysql:' ? 3306 : 5432)), hostname);
    for (const socket of [client, upstream]) {
      sockets.add(socket.on('error', () => {}));
    }
    client.pipe(upstream).pipe(client);
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  const own = relay.address().port;
  const down = () => {
    relay.close();
    for (const socket of sockets) {
      socket.destroy();
    }
  };
  onTestFinished(down);
  return {
    url: Object.assign(new URL(url), { host: `127.0.0.1:${own}` }).href,
    down,
    stall: () => {
      for (const socket of sockets) {
        socket.unpipe();
      }
    },
    up: () => once(relay.listen(own, '127.0.0.1'), 'listening'),
  };
}
