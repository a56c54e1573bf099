// Packs every package, the root one too, and checks the files, manifest and types of each tarball.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pack, run } from './packaging/run.mjs';
import { PACKAGES, ROOT, readManifest } from './packaging/workspaces.mjs';

const root = readManifest(ROOT);

function runTool(name, ...args) {
  return run(ROOT, join(ROOT, 'node_modules/.bin', name), ...args);
}

/** The root package holds copies of the others, so it must ask for all that they ask for. */
function checkRootManifest() {
  for (const { manifest } of PACKAGES) {
    assert.equal(
      manifest.version,
      root.version,
      `${manifest.name} has another version than the root package.`,
    );
    const needed = { ...manifest.dependencies, ...manifest.peerDependencies };
    for (const [name, range] of Object.entries(needed)) {
      if (name.startsWith('@filterspec/')) {
        assert.equal(range, `^${root.version}`, `${manifest.name}: ${name}`);
      } else if (manifest.dependencies?.[name]) {
        assert.equal(root.dependencies[name], range, `The root needs ${name}.`);
      } else if (!root.dependencies[name]) {
        assert.equal(root.peerDependencies[name], range, `The root needs ${name}.`);
      }
    }
  }
}

async function checkTarball(name, { path, files }) {
  for (const file of ['README.md', 'LICENSE']) {
    assert.ok(files.includes(file), `${name} lacks ${file}.`);
  }
  const strays = files.filter((file) => /\.test\.|(^|\/)(test|src|node_modules)\//.test(file));
  assert.deepEqual(strays, [], `${name} ships tests or sources.`);
  await Promise.all([
    runTool('publint', 'run', path, '--strict'),
    runTool('attw', path, '--no-definitely-typed'),
  ]);
  console.log(`${name}: ${files.length} files; publint and attw pass.`);
}

checkRootManifest();
const folder = mkdtempSync(join(tmpdir(), 'filterspec-packages-'));
try {
  const tarballs = await pack(folder, '--workspace=packages', '--include-workspace-root');
  const manifests = [...PACKAGES.map(({ manifest }) => manifest), root];
  for (const { name } of manifests) {
    await checkTarball(name, tarballs[name]);
  }
} finally {
  rmSync(folder, { recursive: true });
}
