// Runs each build with its own resource and error class, and with the other build's.
import assert from 'node:assert/strict';
import * as required from './app.cjs';
import * as imported from './app.mjs';
import * as requiredEntries from './entries.cjs';
import * as importedEntries from './entries.mjs';

assert.notEqual(required.FilterError, imported.FilterError, 'Both ways load the same build.');
for (const { check } of [required, imported]) {
  for (const build of [required, imported]) {
    await check(build);
  }
}

const namesIn = (entries: object[]): string[][] =>
  entries.map((entry) => Object.keys(entry).sort());
assert.deepEqual(namesIn(requiredEntries.entries), namesIn(importedEntries.entries));

for (const { FilterError, fetchEntry } of [
  { ...required, ...requiredEntries },
  { ...imported, ...importedEntries },
]) {
  assert.equal(fetchEntry.FilterError, FilterError, 'A build has two copies of the core.');
}
