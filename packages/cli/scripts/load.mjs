// Sends mixed good and bad requests to a `filterspec serve` of its own, and reports statuses and
// memory.
// Usage: node packages/cli/scripts/load.mjs [DB] [SECONDS]. Without DB, it makes a SQLite file. Needs `ps`.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import Sqlite from 'better-sqlite3';

const CLIENTS = 8;
const SAMPLES = 6;

function sampleDatabase(folder) {
  const file = join(folder, 'load.sqlite');
  const database = new Sqlite(file);
  database.exec(`
    CREATE TABLE maker (id INTEGER PRIMARY KEY, name TEXT);
    CREATE TABLE item (id INTEGER PRIMARY KEY, name TEXT, price DECIMAL(8, 2), maker_id INTEGER REFERENCES maker);
    CREATE INDEX item_maker ON item (maker_id);
    WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 100) INSERT INTO maker SELECT i, 'Maker ' || i FROM n;
    WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 5000)
      INSERT INTO item SELECT i, 'Item ' || i, i % 997 / 4.0, i % 100 + 1 FROM n`);
  database.close();
  return file;
}

/**
 * Each kind of request gives its path and its `fetch` options. `n` differs each time, so that
 * nothing is cached.
 */
function requestsFor(table, properties) {
  const field = `\`${Object.keys(properties)[0].replaceAll('`', '``')}\``;
  const path = encodeURIComponent(table);
  const get = (params) => [`${path}?${new URLSearchParams(params)}`];
  const post = (body) => [`${path}/query`, { method: 'POST', body }];
  const numbers = (n, length) => Array.from({ length }, (_, i) => n + i).join(',');
  return [
    (n) => get({ filter: `${field} gt ${n % 1000}`, count: true }),
    (n) => get({ sort: `-${field}`, offset: n % 100 }),
    (n) => get({ q: `e ${n % 100}` }),
    (n) => get({ group: field, aggregate: 'count()', limit: n % 100 }),
    (n) => post(JSON.stringify({ filter: `${field} in (${numbers(n, 1000)})` })),
    (n) => get({ filter: `nothing${n} eq 1` }),
    (n) => get({ filter: `${field} eq '${n}` }),
    (n) => get({ after: `a${n}` }),
    (n) => [`${path}?filter=%FF${n}`],
    (n) => post(JSON.stringify({ filter: '('.repeat(1000 + (n % 5000)) })),
    (n) => post(`{"filter": ${n}`),
    (n) => (n % 10 === 0 ? post(`{"filter": "${'a'.repeat(2_000_000)}"}`) : [`nothing${n}`]),
    (n) => (n % 10 === 0 ? get({ filter: 'a'.repeat(300_000) }) : [path, { method: 'DELETE' }]),
  ];
}

/** Of a process and its workers. */
function residentMegabytes(pid) {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' })
    .trim()
    .split('\n');
  const family = rows
    .map((row) => row.trim().split(/\s+/).map(Number))
    .filter(([own, parent]) => [own, parent].includes(pid));
  return Math.round(family.reduce((sum, [, , kilobytes]) => sum + kilobytes, 0) / 1024);
}

async function load(url, pid, seconds) {
  const { tables } = await (await fetch(url)).json();
  const { schemas } = (await (await fetch(`${url}/openapi.json`)).json()).components;
  const requests = tables
    .filter((table) => table in schemas)
    .flatMap((table) => requestsFor(table, schemas[table].properties));
  const statuses = {};
  const memory = [];
  const sampler = setInterval(
    () => memory.push(residentMegabytes(pid)),
    (seconds * 1000) / SAMPLES - 10,
  );
  const end = Date.now() + seconds * 1000;
  let sent = 0;
  const client = async () => {
    while (Date.now() < end) {
      const [path, options] = requests[sent % requests.length](
        Math.floor(sent++ / requests.length),
      );
      const status = await fetch(`${url}/${path}`, {
        ...options,
        signal: AbortSignal.timeout(30_000),
      })
        .then((response) => response.json().then(() => response.status))
        .catch(() => 'no answer');
      statuses[status] = (statuses[status] ?? 0) + 1;
    }
  };
  await Promise.all(Array.from({ length: CLIENTS }, client));
  clearInterval(sampler);
  console.log(
    `${sent} requests in ${seconds} s from ${CLIENTS} clients: ${JSON.stringify(statuses)}`,
  );
  console.log(`Resident MB, every ${seconds / SAMPLES} s: ${memory.join(' ')}`);
  return Object.keys(statuses).every((status) => Number(status) < 500);
}

const folder = mkdtempSync(join(tmpdir(), 'filterspec-load-'));
const bin = fileURLToPath(new URL('../bin/filterspec.js', import.meta.url));
const server = spawn(
  process.execPath,
  [bin, 'serve', process.argv[2] || sampleDatabase(folder), '--port', '0'],
  {
    stdio: ['ignore', 'pipe', 'inherit'],
  },
);
const exited = once(server, 'exit');
try {
  const [line] = await Promise.race([once(server.stdout, 'data'), exited]);
  const url = /http:\S+/.exec(line)?.[0];
  if (url === undefined || !(await load(url, server.pid, Number(process.argv[3] ?? 60)))) {
    process.exitCode = 1;
  }
} finally {
  server.kill();
  await exited;
  rmSync(folder, { recursive: true });
}
