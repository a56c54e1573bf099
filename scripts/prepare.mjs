// npm runs the root's `prepare` script on several occasions, which only the environment tells apart.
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

// Neither npm's temporary clone, which only builds, nor the link that `npx filterspec` makes to a checkout.
const isInstallingCheckout = gitDependency === undefined && command !== 'exec';

if (isPacking) {
  await assembleRootPackage();
} else if (isInstallingCheckout) {
  await installDrivers();
}
