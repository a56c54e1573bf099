import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, test } from 'vitest';
import { harness } from '../src/harness/command.js';
import { coreImplementation, HarnessClient, runVectors } from '../src/harness/index.js';
import { DEFAULT_NOW, readVectors } from '../src/vectors/index.js';

const script = fileURLToPath(new URL('support/wrong-implementation.mjs', import.meta.url));
const implementation = (...args) => [process.execPath, script, ...args];
const vectors = readVectors();
const printing = vectors.filter(({ command }) => command === 'print').length;
const totals = (passed, failed) =>
  `${passed} passed, ${failed} failed, ${vectors.length - printing} unsupported`;
const folder = mkdtempSync(join(tmpdir(), 'filterspec-harness-'));
afterAll(() => rmSync(folder, { recursive: true }));

describe('an executable', () => {
  test('that is right passes, and is sent only the inputs', async () => {
    const log = join(folder, 'right');
    const { status, output } = await harness(implementation('none', log, '--only', '--help'));
    expect(output).toContain(`none: ${totals(printing, 0)}`);
    expect(output).toMatch(new RegExp(`^print +${printing} +0 +0$`, 'm'));
    expect(output).toMatch(/^facets +0 +0 +[1-9]\d*$/m);
    expect(status).toBe(0);
    const shapes = readFileSync(log, 'utf8')
      .trim()
      .split('\n')
      .map((line) => Object.keys(JSON.parse(line)).join());
    expect(new Set(shapes)).toEqual(new Set(['id,command,protocol', 'id,command,ast']));
  });

  test.concurrent.each([
    ['wrong', 'received {"text":"false"}'],
    ['crash', 'It ended with status 3. \\u{1b}[2Jout of cheese'],
    ['hang', 'no answer in 5000 ms'],
    ['garbage', 'but read: Segmentation fault'],
    ['null', 'but read: null'],
    ['wrong-id', 'Expected a JSON object with "id"'],
    ['no-answer', 'received {}'],
    ['malformed-errors', 'does not fit its schema'],
    ['flood', 'It wrote too much'],
  ])('with the fault "%s" fails that one vector', async (fault, reason) => {
    const { status, output } = await harness(['--timeout', '5000', ...implementation(fault)]);
    expect(output).toContain('FAIL printing/is-null\n');
    expect(output).toContain(reason);
    expect(output).toContain(totals(printing - 1, 1));
    expect(status).toBe(1);
  });

  test.concurrent.skipIf(process.platform === 'win32')(
    'that hangs is ended with its children',
    async ({ expect }) => {
      const log = join(folder, 'parent');
      expect(
        (await harness(['--timeout=5000', ...implementation('hang-with-child', log)])).status,
      ).toBe(1);
      const pid = readFileSync(`${log}.pid`, 'utf8');
      // Without an init process to collect it, a killed orphan stays as a zombie.
      await expect
        .poll(() => spawnSync('ps', ['-o', 'stat=', '-p', pid], { encoding: 'utf8' }).stdout)
        .toMatch(/^(Z.*)?\s*$/);
    },
  );

  test.concurrent('that never exits does not hold up the report', async () => {
    expect((await harness(implementation('never-exits'))).status).toBe(0);
  });

  test('that always crashes is given up', async () => {
    const { status, output } = await harness(implementation('always-crashes'));
    expect(output.match(/out of cheese/g)).toHaveLength(10);
    expect(output).toContain(totals(0, printing));
    expect(status).toBe(1);
  });

  test('without capabilities does not pass', async () => {
    expect((await harness(implementation('no-capabilities'))).status).toBe(1);
  });

  test('is given its data again after a crash', async () => {
    const client = new HarnessClient(implementation('forgets-data'));
    try {
      await client.load({ tables: {}, resources: {} });
      const [crashed, next] = await Promise.allSettled(
        ['crash', ''].map((text) => client.query('a', text, DEFAULT_NOW)),
      );
      expect(crashed.reason.message).toBe('It ended with status 1.');
      expect(next.value).toEqual({ loaded: true });
    } finally {
      await client.close();
    }
  });
});

test.each([
  [[], 'Usage:'],
  [['--nope', 'x'], "Unknown option '--nope'"],
  [['--timeout', 'soon', 'x'], '--timeout takes a number'],
  [['--only', 'nope/', 'x'], "No vector's id starts with nope/"],
  [[join(folder, 'absent')], 'could not be started'],
  [implementation('nameless'), 'needs "name" and "capabilities"'],
  [implementation('unknown-capability'), 'Unknown capabilities: ["prnt"]'],
])('a run that cannot start says why (%#)', async (args, reason) => {
  expect(await harness(args)).toEqual({ status: 2, output: expect.stringContaining(reason) });
});

describe('a wrong answer is noticed:', () => {
  const inResponse = (change) => (reply) => ({
    response: { ...reply.response, ...change(reply.response) },
  });
  const inPage = (change) => inResponse(({ page }) => ({ page: { ...page, ...change } }));
  const inErrors = (change) => (reply) => ({
    errors: reply.errors.map((error) => ({ ...error, ...change(error) })),
  });

  test.each([
    [
      'rows in another order',
      'sort/ascending',
      inResponse(({ data }) => ({ data: data.toReversed() })),
    ],
    ['a lost row', 'logic/true', inResponse(({ data }) => ({ data: data.slice(0, -1) }))],
    [
      'a leaked field',
      'guards/response-has-exposed-fields',
      inResponse(({ data }) => ({ data: [{ ...data[0], salary: 200 }] })),
    ],
    ['no facets', 'facets/no-rows', inResponse(() => ({ facets: {} }))],
    ['no page', 'logic/true', inResponse(() => ({ page: undefined }))],
    ['another total', 'paging/total-zero', inPage({ total: 1 })],
    ['a needless cursor', 'paging/exactly-full-page', inPage({ next: 'x' })],
    ['no cursor to follow', 'paging/next', inPage({ next: null })],
    ['another code', 'bind-errors/unknown-field', inErrors(() => ({ code: 'unsupported' }))],
    ['another parameter', 'bind-errors/unknown-field', inErrors(() => ({ param: 'sort' }))],
    [
      'a longer span',
      'bind-errors/unknown-field',
      inErrors(({ span }) => ({ span: { ...span, end: span.end + 1 } })),
    ],
    ['no index', 'bind-errors/index-of-a-repeat', inErrors(() => ({ index: undefined }))],
    ['another pointer', 'bind-errors/pointer-to-a-value', inErrors(() => ({ pointer: '' }))],
    [
      'only the first error',
      'bind-errors/all-in-text-order',
      ({ errors }) => ({ errors: errors.slice(0, 1) }),
    ],
    [
      'an error too many',
      'bind-errors/unknown-field',
      ({ errors }) => ({ errors: [...errors, ...errors] }),
    ],
    [
      'errors in another order',
      'bind-errors/all-in-text-order',
      ({ errors }) => ({ errors: errors.toReversed() }),
    ],
    ['no refusal', 'bind-errors/unknown-field', () => ({})],
  ])('%s', async (_name, id, spoil) => {
    const core = coreImplementation();
    const wrong = { ...core, query: async (...args) => spoil(await core.query(...args)) };
    const vector = vectors.filter((candidate) => candidate.id === id);
    expect(await runVectors(core, vector)).toMatchObject([{ outcome: 'pass' }]);
    expect(await runVectors(wrong, vector)).toMatchObject([{ outcome: 'fail' }]);
  });
});
