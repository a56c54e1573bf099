// The root's `prepare` script. npm runs it after an install in a checkout, before packing, and
// during an install from git. Only npm's environment variables tell these apart.
import { existsSync, realpathSync } from 'node:fs';
import { installDrivers } from './packaging/drivers.mjs';
import { assembleRootPackage } from './packaging/root-package.mjs';
import { ROOT } from './packaging/workspaces.mjs';

const {
  npm_command: command,
  npm_package_resolved: source = '',
  _PACOTE_NO_PREPARE_: gitDependency,
} = process.env;

// `npm pack`, or the last step of an install from git.
const isPacking = existsSync(source) && realpathSync(source) === ROOT;

// Two installs need no SQLite drivers. For an install from git, npm makes a temporary clone that
// only builds, and sets `_PACOTE_NO_PREPARE_` there. `npx filterspec` in a checkout only links it.
const isInstallingCheckout = gitDependency === undefined && command !== 'exec';

if (isPacking) {
  await assembleRootPackage();
} else if (isInstallingCheckout) {
  await installDrivers();
}
