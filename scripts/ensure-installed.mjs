// Lets `npm start` and `npm test` be the first command typed in a fresh clone.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (!existsSync(new URL('../node_modules/.package-lock.json', import.meta.url))) {
  console.log(
    'Installing dependencies. Without prebuilt binaries the SQLite drivers compile for a few minutes.',
  );
  execSync('npm ci --include=dev', { stdio: 'inherit' });
}
