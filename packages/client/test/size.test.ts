import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { rolldown } from 'rolldown';
import { expect, test } from 'vitest';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

async function bundle(entry) {
  const build = await rolldown({
    input: path(`../src/${entry}.ts`),
    resolve: { alias: { '@filterspec/core': path('../../core/src/index.ts') } },
  });
  const [chunk] = (await build.generate({ format: 'esm', minify: true, comments: false })).output;
  await build.close();
  const used = Object.entries(chunk.modules).filter(([, module]) => module.renderedLength > 0);
  const fromCore = used.flatMap(([id]) => /core[\\/]src.*[\\/](.+)$/.exec(id)?.[1] ?? []).sort();
  const bytes = gzipSync(chunk.code).length;
  console.log(`${entry}: ${bytes} bytes, minified and gzipped`);
  return { bytes, fromCore, imports: chunk.imports };
}

test('the whole builder with its URLs is at most 4.5 kB, and takes only the printer from the core', async () => {
  const { bytes, fromCore, imports } = await bundle('index');
  expect(fromCore).toEqual(['print-query.ts', 'print.ts']);
  expect(imports).toEqual([]);
  expect(bytes).toBeLessThanOrEqual(4500);
});

test('only reading a URL brings in the parser', async () => {
  expect((await bundle('fetch')).fromCore).toEqual(['errors.ts', 'print-query.ts', 'print.ts']);
  expect((await bundle('read')).fromCore).toContain('parser.generated.js');
});
