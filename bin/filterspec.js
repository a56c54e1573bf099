#!/usr/bin/env node
// The root package's command. In a checkout the CLI is a workspace; installed from git, it is a copy in dist/.
import { existsSync } from 'node:fs';

const isCheckout = existsSync(new URL('../packages', import.meta.url));
await import(`../${isCheckout ? 'packages' : 'dist'}/cli/bin/filterspec.js`);
