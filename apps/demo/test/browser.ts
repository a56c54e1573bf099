import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { build } from 'vite';
import testConfig from '../../../vitest.config.js';
import { start } from '../src/server/start.js';

function findChromium() {
  if (process.env.FILTERSPEC_CHROMIUM) {
    return process.env.FILTERSPEC_CHROMIUM;
  }
  const folders = (process.env.PATH ?? '').split(delimiter);
  const names = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];
  const found = names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find(existsSync);
  if (found !== undefined) {
    return found;
  }
  const reason = 'There is no Chromium on PATH, and FILTERSPEC_CHROMIUM is not set.';
  if (process.env.FILTERSPEC_REQUIRE_ALL) {
    throw new Error(reason);
  }
  process.stderr.write(`Skipping the demo's browser tests. ${reason}\n`);
  return undefined;
}

export const executablePath = findChromium();

/** Builds the page from the sources, serves it, and opens a browser. */
export async function launch() {
  const webFolder = mkdtempSync(join(tmpdir(), 'filterspec-web-'));
  await build({
    configFile: fileURLToPath(new URL('../vite.config.mjs', import.meta.url)),
    logLevel: 'error',
    resolve: testConfig.resolve,
    build: { outDir: webFolder },
  });
  const browser = await chromium.launch({
    executablePath,
    args: [
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  });
  const demo = await start({ port: 0, webFolder });
  const close = async () => {
    await browser.close();
    await demo.stop();
    rmSync(webFolder, { recursive: true });
  };
  return { browser, url: demo.url, close };
}
