import axe from 'axe-core';
import type { Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { EXAMPLES } from '../src/web/examples.js';
import { executablePath, launch } from './browser.js';

describe.skipIf(executablePath === undefined)('the demo in Chromium', () => {
  let site: Awaited<ReturnType<typeof launch>>;
  let page: Page;
  let faults: string[];

  beforeAll(async () => {
    site = await launch();
  });
  afterAll(() => site?.close());
  beforeEach(async () => {
    faults = [];
    page = await site.browser.newPage({ viewport: { width: 1440, height: 900 } });
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'request',
      (request) => request.url().startsWith(site.url) || faults.push(`Fetched ${request.url()}`),
    );
  });
  afterEach(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });

  const eventually = (read) => expect.poll(read, { timeout: 20_000 });
  const button = (name, within = page) => within.getByRole('button', { name, exact: true });
  const region = (name) => page.getByRole('region', { name, exact: true });
  const editor = () => page.getByRole('textbox', { name: 'Filter' });
  const builder = () => page.getByRole('group', { name: 'Visual builder' });
  const tab = (name) => page.getByRole('tab', { name }).click();
  const param = (name) => new URL(page.url()).searchParams.get(name);
  const titles = () => page.locator('.title').allTextContents();
  const settled = () => eventually(() => page.locator('[aria-busy=true]').count()).toBe(0);
  const api = async (params) =>
    (await fetch(`${site.url}api/albums?${new URLSearchParams(params)}`)).json();

  async function open(params = {}) {
    await page.goto(`${site.url}?${new URLSearchParams(params)}`);
    await builder().waitFor();
    await settled();
  }

  /** The table and its heading show what the API answers, which is something. */
  async function expectResults(params) {
    const { data, page: info } = await api({ limit: 10, count: true, ...params });
    expect(data.length).toBeGreaterThan(0);
    await eventually(titles).toEqual(data.map(({ title }) => title));
    await eventually(() => region('Results').getByRole('heading').textContent()).toMatch(
      new RegExp(`^${info.total.toLocaleString('en')} album`),
    );
    await settled();
  }

  async function expectFilter(filter) {
    await eventually(() => editor().textContent()).toBe(filter);
    await eventually(() => param('filter')).toBe(filter);
  }

  test('each example runs, and the three ORMs agree on it', async () => {
    await open();
    await expectResults({});
    for (const { name, filter, sort = '' } of EXAMPLES.filter(
      (example) => example.name !== 'A mistake',
    )) {
      await button(name).click();
      await expectFilter(filter);
      await expectResults({ filter, sort });
      expect(await page.locator('.verdict').textContent()).toBe(
        'Knex, Sequelize and TypeORM agree on SQLite',
      );
    }
  });

  test('the editor completes fields, operators and values, and the builder follows', async () => {
    await open();
    await editor().click();
    for (const [typed, offered] of [
      ['gen', 'genre'],
      [' e', 'eq'],
      ["'J", "'Jazz'"],
      [' and artist.cou', 'country'],
      [' is n', 'null'],
    ]) {
      await page.keyboard.type(typed);
      const selected = page.locator('[role=option][aria-selected=true] .cm-completionLabel');
      await eventually(() => selected.allTextContents()).toEqual([offered]);
      // CodeMirror ignores Enter just after its list opens.
      await eventually(async () => {
        await page.keyboard.press('Enter');
        return (await editor().textContent()).trim().endsWith(offered);
      }).toBe(true);
    }
    await expectFilter("genre eq 'Jazz' and artist.country is null ");
    await expectResults({ filter: "genre eq 'Jazz' and artist.country is null" });
    const controls = await builder()
      .getByRole('combobox')
      .evaluateAll((all) => all.map(({ value }) => value));
    expect(controls).toEqual(['all of', 'genre', 'is', 'Jazz', 'artist.country', 'is null']);
  });

  test('mistakes are underlined where they are, and suggestions mend them', async () => {
    await open({ filter: "title ne '🎷🎷' and artist.contry eq 'Norway' and genre eq 'jaz'" });
    await eventually(() => page.locator('.cm-lintRange-error').allTextContents()).toEqual([
      'contry',
      "'jaz'",
    ]);
    await button('Use country').click();
    await button('Use Jazz').click();
    const filter = "title ne '🎷🎷' and artist.country eq 'Norway' and genre eq 'Jazz'";
    await expectFilter(filter);
    await expectResults({ filter });
    expect(await page.locator('.cm-lintRange-error').count()).toBe(0);
  });

  test('a syntax error keeps the last results, and stops the builder from overwriting the text', async () => {
    await open();
    const before = await titles();
    await editor().fill('price lt 10 && rating gt 4');
    await page.getByText('These are the last results').waitFor();
    expect(await titles()).toEqual(before);
    expect(await page.locator('#problems').textContent()).toContain('but found "&&"');
    expect(await button('+ Condition').isDisabled()).toBe(true);
  });

  test('the builder writes nested groups into the editor, and keeps what it cannot edit', async () => {
    await open({ filter: 'bargain()' });
    await button('+ Group').click();
    const group = builder().locator('.group .group').first();
    await group.getByLabel('Value').pressSequentially("l'île");
    await button('+ Condition', group).click();
    await expectFilter("bargain() and title icontains 'l''île'");
    await group.getByLabel('Field').last().selectOption('released');
    await group.getByLabel('Operator').last().selectOption('is between');
    await group.getByLabel('Value 1').fill('1990-01-01');
    await group.getByLabel('Value 2').fill('today');
    await group.getByLabel('Match').selectOption('none of');
    await button('+ On tracks').first().click();
    const tracks = builder().getByRole('group', { name: 'Conditions on tracks' });
    await tracks.getByLabel('How many').selectOption('none');
    await tracks.getByLabel('Field').selectOption('seconds');
    await tracks.getByLabel('Operator').selectOption('is one of');
    await tracks.getByLabel('Value', { exact: true }).fill('100');
    await button('Add a value').click();
    await tracks.getByLabel('Value 2').fill('200');

    const filter =
      "bargain() and not (title icontains 'l''île' or released between '1990-01-01' and today) and tracks none (seconds in (100, 200))";
    await expectFilter(filter);
    await expectResults({ filter });
    await button('Remove group').first().click();
    await expectFilter('bargain() and tracks none (seconds in (100, 200))');
  });

  test('sorts, pages and searches', async () => {
    await open();
    await button('Price').click();
    await expectResults({ sort: 'price' });
    await button('Price').click();
    await expectResults({ sort: '-price' });
    expect(await page.locator('[aria-sort=descending]').textContent()).toContain('Price');
    await button('Next').click();
    await expectResults({ sort: '-price', offset: 10 });
    await button('Previous').click();
    await expectResults({ sort: '-price' });
    await button('Next').click();
    await button('Tracks').click();
    await expectResults({ sort: 'count(tracks)' });
    await page.getByLabel('Albums on a page').selectOption('25');
    await page.getByLabel('Keywords').fill('ÉTÉ');
    await expectResults({ sort: 'count(tracks)', limit: 25, q: 'ÉTÉ' });
  });

  test('facets show counts as bars, and toggle conditions', async () => {
    await open({ filter: 'price lt 10 or rating ge 4' });
    const counts = (await api({ filter: 'price lt 10 or rating ge 4', facets: 'formats' })).facets
      .formats;
    const items = page.getByRole('list', { name: 'Format' }).getByRole('button');
    expect(await items.allTextContents()).toEqual(
      counts.map(({ value, count }) => `${value} ${count}`),
    );
    const widths = await items
      .locator('.bar')
      .evaluateAll((bars) => bars.map(({ style }) => parseFloat(style.width)));
    expect(widths).toEqual(
      counts.map(({ count }) => expect.closeTo((100 * count) / counts[0].count)),
    );

    await items.filter({ hasText: 'cassette' }).click();
    await settled();
    await region('Facets').getByRole('button', { name: 'unknown' }).click();
    const filter =
      "(price lt 10 or rating ge 4) and formats has 'cassette' and artist.country is null";
    await expectFilter(filter);
    await expectResults({ filter });
    await items.filter({ hasText: 'cassette' }).click();
    await expectFilter('(price lt 10 or rating ge 4) and artist.country is null');
  });

  test('reload, Back and Forward restore everything', async () => {
    await open();
    await editor().pressSequentially('price<20');
    await button('Rating').click();
    await settled();
    await button('Next').click();
    await expectResults({ filter: 'price<20', sort: 'rating', offset: 10 });
    await page.locator('.title').first().click();
    await tab('SQL');
    await button('TypeORM').click();
    const shown = () => page.locator('main').innerText();
    const before = await shown();
    await page.reload();
    await eventually(shown).toBe(before);

    await page.evaluate(() => history.go(-4));
    await expectResults({ filter: 'price<20', sort: 'rating' });
    await page.evaluate(() => history.go(-2));
    await expectResults({});
    expect(await builder().getByLabel('Field').count()).toBe(0);
    await page.goForward();
    await eventually(() => editor().textContent()).toMatch(/^p/);
  });

  test('the panels show the URL, the JSON form, the client code, the SQL and the comparison', async () => {
    await open({ filter: 'price < 7.5' });
    const { data } = await api({ filter: 'price < 7.5', limit: 10, include: 'artist,tracks' });
    expect(await region('Client code').textContent()).toContain('t.price.lt(7.5)');

    await tab('URL');
    const href = await page.getByRole('tabpanel').getByRole('link').getAttribute('href');
    expect(href).toContain('/api/albums?filter=price+lt+7.5&');
    expect((await (await fetch(new URL(href, site.url))).json()).data).toEqual(data);

    await tab('JSON');
    const body = await region('JSON form').textContent();
    expect(JSON.parse(body).filter).toEqual({
      op: 'lt',
      field: ['price'],
      value: { number: '7.5' },
    });
    expect(
      (await (await fetch(`${site.url}api/albums/query`, { method: 'POST', body })).json()).data,
    ).toEqual(data);

    await tab('SQL');
    for (const orm of ['Sequelize', 'TypeORM', 'Knex']) {
      await button(orm).click();
      expect(await region('Statement 1').textContent()).toMatch(
        /filterspec_demo_albums.*WHERE.*price.* < /s,
      );
    }

    await tab('Compare');
    const cells = await page
      .getByRole('row', { name: /^Row 2 / })
      .getByRole('cell')
      .allTextContents();
    expect(cells).toEqual([...Array(3).fill(`#${data[1].id}`), 'yes']);
  });

  test('the comparison shows where rows differ', async () => {
    await page.route('**/api/compare', async (route) => {
      const json = await (await route.fetch()).json();
      json.runs[1].body.data[2].price = '0.01';
      await route.fulfill({ json: { ...json, agree: false } });
    });
    await open({ panel: 'Compare' });
    expect(await page.locator('.verdict').textContent()).toContain('disagree');
    expect(await page.locator('tr:has(.differs) th').allTextContents()).toEqual(['Row 3']);
  });

  test('has loading, failed, refused and empty states', async () => {
    const held = new Promise((resolve) => page.route('**/api/albums?*', resolve, { times: 1 }));
    await page.goto(site.url);
    await page.getByRole('heading', { name: 'Loading…' }).waitFor();
    await (await held).abort();
    await page.getByRole('alert').getByText('Could not load the albums').waitFor();
    await button('Try again').click();
    await expectResults({});

    await open({ after: 'nonsense', sort: 'tags' });
    expect(await page.getByRole('alert').textContent()).toContain('"tags" cannot be sorted by');
    await button('Show all albums').click();
    await expectResults({});

    await editor().fill('price lt 0');
    await page.getByText('No albums match').waitFor();
  });

  test('shows data and input as text', async () => {
    const filter = "title contains '<b>' or title eq '<img src=x>'";
    for (const panel of ['Client', 'URL', 'JSON', 'SQL']) {
      await open({ filter, panel });
      expect(await titles()).toEqual(['<b>Bold</b> & Brash']);
      expect(await page.locator('main b, main img[src=x]').count()).toBe(0);
    }
  });

  test('works by keyboard alone', async () => {
    await open();
    const tabTo = async (target) => {
      for (let presses = 0; presses < 100; presses++) {
        await page.keyboard.press('Tab');
        if (await target.evaluate((element) => element === document.activeElement)) {
          return;
        }
      }
      throw new Error(`Tab never reached ${target}.`);
    };
    await tabTo(editor());
    await page.keyboard.type('price<9');
    await tabTo(builder().getByLabel('Operator'));
    await page.keyboard.press('ArrowDown');
    await expectFilter('price le 9');
    await tabTo(button('Rating'));
    await page.keyboard.press('Enter');
    await expectResults({ filter: 'price le 9', sort: 'rating' });
    await tabTo(button('Next'));
    await page.keyboard.press('Space');
    await expectResults({ filter: 'price le 9', sort: 'rating', offset: 10 });
    await tabTo(page.getByRole('tab', { name: 'Client' }));
    await page.keyboard.press('ArrowLeft');
    await eventually(() =>
      page.locator('[role=tab][aria-selected=true]:focus').allTextContents(),
    ).toEqual(['Compare']);
  });

  test.each([
    [1440, 'light'],
    [360, 'dark'],
  ])('at %i pixels in %s colours, fits its width and passes axe', async (width, colorScheme) => {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme });
    const [nested] = EXAMPLES;
    const [{ id }] = (await api({ filter: nested.filter })).data;
    for (const params of [
      { filter: nested.filter, open: id },
      {
        filter: "tracks any (seconds in (100, 200) or (title eq 'a' and id gt 1)) and bargain()",
        panel: 'SQL',
      },
      { filter: 'price lt 0', panel: 'URL' },
      { panel: 'Compare' },
      { filter: 'pirce lt 1' },
    ]) {
      await open(params);
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate('axe.run()');
      expect(violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html)}`)).toEqual(
        [],
      );
      const overflow = await page.evaluate(() =>
        [...document.querySelectorAll('html, .card, [role=tabpanel]')]
          .filter((element) => element.scrollWidth > element.clientWidth)
          .map((element) => element.className || element.tagName),
      );
      expect(overflow).toEqual([]);
    }
  });
});
