import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const PYTHON = ['python3', fileURLToPath(new URL('../../python', import.meta.url))];

const isInstalled =
  spawnSync('python3', ['-c', 'import sys; sys.exit(sys.version_info < (3, 11))']).status === 0;

/** With FILTERSPEC_REQUIRE_ALL the tests run, and so fail, even without Python. */
export const skipPython = !isInstalled && !process.env.FILTERSPEC_REQUIRE_ALL;

if (skipPython) {
  process.stderr.write(
    'SKIPPED: the tests of the Python implementation need python3, 3.11 or later.\n',
  );
}

/** What the specification fixes in a reply, for an implementation without cursors. */
export function specified({ errors, response, ...rest }) {
  if (response) {
    return { data: response.data, page: { ...response.page, next: null, prev: null } };
  }
  if (!errors) {
    return rest;
  }
  if (errors.some(({ code }) => code === 'limit_exceeded')) {
    return { errors: 'limit_exceeded' };
  }
  const places = errors.map(({ code, param, span, pointer }) => {
    if (code === 'unsupported') {
      return { code, param };
    }
    if (code !== 'syntax') {
      return { code, param, span, pointer };
    }
    return pointer === undefined ? { code, param, start: span.start } : { code, param };
  });
  return { errors: places.toSorted((a, b) => a.param.localeCompare(b.param)) };
}
