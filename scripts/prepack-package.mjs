// Readies the package in the working directory for `npm pack`. It prints nothing, since that would
// be mixed into the JSON of `npm pack --json`.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from './packaging/run.mjs';
import { ROOT, readManifest } from './packaging/workspaces.mjs';

await build(readManifest('.').name);
copyFileSync(join(ROOT, 'LICENSE'), 'LICENSE');
