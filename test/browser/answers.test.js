// Getting answers out of the page: filters, lists, exports, the chosen gene, the address and print.
const { execFileSync } = require('node:child_process');
const t = require('tap');
const { differentialUsage, sumGenesBy } = require('../../dist/lib/index.js');
const { analyse, experiment, fullInput } = require('../report/inputs.js');
const { writeScratch } = require('../support/scratch.js');
const { featureCounts } = require('../usage/inputs.js');
const { browserFor, downloaded, drawAll, firstColumn, savedSvg } = require('./chromium.js');

const SLOW = { timeout: 0 };
const GENES = '[data-table="genes"]';
const withReport = browserFor(t);
const counts = experiment({
  samples: 16,
  change: ({ genes }) => ({ genes: { ...genes, gene_name: genes.gene_name.with(0, '=SUM(A1)') } }),
});
const input = fullInput(counts, { contrasts: ['condition,treated,control', 'batch,B,A'] }).then(
  (full) => ({
    ...full,
    warnings: [{ code: 'EARLIER', level: 'notice', message: 'A folded remark.' }],
  }),
);

const clipboard = (page) => page.evaluate(() => globalThis.navigator.clipboard.readText());
const cellsOf = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));
const scrolled = (page) => page.evaluate(() => globalThis.scrollY);

t.test('tables filter, take a list, and export what they show', SLOW, async (t) => {
  const rows = [...(await input).analysis.results[0]];
  await withReport(t, await input, {}, async (page) => {
    const table = page.locator(GENES);
    await table.getByLabel('|log2 FC| at least').fill('0.5');
    await table.getByLabel('Adjusted p below').fill('1e-3');
    await table.getByLabel('Mean at least').fill('50');
    const kept = rows.filter(
      (row) => Math.abs(row.log2FoldChange) >= 0.5 && row.padj < 1e-3 && row.baseMean >= 50,
    );
    t.ok(kept.length > 12, 'more than a page');
    const text = await downloaded(page, '[aria-label="Download genes"]');
    const [header, ...lines] = cellsOf(text);
    t.same(header, ['Gene', 'ID', 'Mean count', 'log2 FC', 'p-value', 'Adjusted p']);
    t.same(
      lines.map(([, id, , change]) => [id, Number(change)]).sort(),
      kept.map((row) => [row.gene_id, Number(row.log2FoldChange.toPrecision(6))]).sort(),
    );
    await page.getByLabel('Copy genes').click();
    t.equal(await clipboard(page), text);

    await table.locator('tbody').selectText();
    await page.keyboard.press('Control+C');
    const copied = cellsOf(await clipboard(page));
    t.same(
      copied.map(({ length }) => length),
      new Array(12).fill(6),
      'rows copied by hand',
    );
    t.ok(
      copied.every((cells) => Number.isFinite(Number(cells[3]))),
      'with plain minus signs',
    );

    const hidden = rows.find((row) => row.padj > 0.5 && row.gene_id !== 'gene1');
    await page.evaluate(
      (list) => globalThis.navigator.clipboard.writeText(list),
      `${kept[1].gene_name}\r\n${hidden.gene_id}\r\nNope1\r\n`,
    );
    await table.getByLabel('Search genes').press('Control+V');
    t.same(await firstColumn(page), [kept[1].gene_name], 'a pasted column');
    t.match(
      await table.getByRole('alert').textContent(),
      `Not found: Nope1. The filters hide a match: ${hidden.gene_name}.`,
    );
    await table.getByRole('button', { name: 'Clear the filters' }).press('Enter');
    t.same(await firstColumn(page), [kept[1].gene_name, hidden.gene_name]);

    await table.getByLabel('Search genes').fill('=SUM');
    t.equal(cellsOf(await downloaded(page, '[aria-label="Download genes"]'))[1][0], "'=SUM(A1)");

    const [titles, first] = cellsOf(await downloaded(page, '[aria-label="Download samples"]'));
    t.equal(first[titles.indexOf('Assigned %')], '80');
    await page.getByLabel('Copy the methods').click();
    t.match(await clipboard(page), /^The data were analysed.*"batch: B against A"[^]*Love MI/);
  });
});

t.test('one chosen gene, in the address', SLOW, async (t) => {
  await withReport(t, await input, {}, async (page) => {
    await drawAll(page);
    const label = page.locator('[data-plot="variable-genes"] .links a').nth(3);
    await label.focus();
    const [name, before] = [await label.getAttribute('aria-label'), await scrolled(page)];
    await page.keyboard.press('Enter');
    t.equal(await scrolled(page), before, 'the page stays put');
    const card = page.locator('#gene-browser figure');
    await page.waitForSelector('.slot.floating');
    const { y, height } = await card.boundingBox();
    t.ok(y >= 0 && y + height <= 900, 'and the counts are in view');
    t.match(await card.locator('h3').textContent(), `${name} (`);
    t.equal(await page.textContent(`${GENES} [aria-current="true"] a`), name);
    for (const plot of ['volcano', 'ma'])
      t.match(
        await savedSvg(page, `[data-plot^="${plot}-"]`),
        RegExp(
          `font-weight="700"[^>]*>${name}<[^]*stroke-width="2.5"|stroke-width="2.5"[^]*font-weight="700"[^>]*>${name}<`,
        ),
        plot,
      );

    await page.keyboard.press('Escape');
    const other = page.locator('[data-plot^="volcano"] .links a').nth(2);
    const otherName = await other.getAttribute('aria-label');
    await other.click();
    t.equal(
      await page.textContent(`${GENES} [aria-current="true"] a`),
      otherName,
      'a label is clicked',
    );
    await page.goBack();
    t.equal(await page.textContent(`${GENES} [aria-current="true"] a`), name, 'Back returns');

    await page.getByLabel('Search genes').fill('sym1');
    await page.locator('[data-plot^="volcano"]').getByLabel('Labels').selectOption('40');
    await page.getByLabel('Comparison').first().selectOption({ index: 1 });
    await page.getByRole('link', { name: 'Methods' }).click();
    for (const moment of ['after switching', 'after reloading']) {
      t.equal(await page.getByLabel('Search genes').inputValue(), 'sym1', moment);
      t.equal(
        await page.locator('[data-plot="volcano-batch_B_vs_A"]').getByLabel('Labels').inputValue(),
        '40',
      );
      t.match(await card.locator('h3').textContent(), `${name} (`);
      const abouts = await page
        .locator(
          ':is(#results, #gene-sets) :is(figure:not([hidden], [data-plot="dispersion"]), .table) > .about',
        )
        .allTextContents();
      t.same(
        abouts.filter((text) => !text.startsWith('batch: B against A.')),
        [],
        `${abouts.length} cards name it`,
      );
      await page.reload();
      await page.waitForSelector('#not-started', { state: 'detached' });
    }
  });
});

t.test('a set lists all its driving genes', SLOW, async (t) => {
  const [{ sets, statistics }] = (await input).geneSets;
  const { name, drivers } = sets.find((set) => set.drivers.length > 12);
  await withReport(t, await input, {}, async (page) => {
    await page.locator('[data-table="sets"]').getByRole('link', { name }).press('Enter');
    const items = await page.locator('#drivers li').allTextContents();
    t.same(
      items,
      Array.from(drivers, (row) => counts.genes.gene_name[row] + (statistics[row] > 0 ? '↑' : '↓')),
    );
    await page.locator('#drivers a').last().press('Enter');
    t.match(await page.textContent('#gene-browser h3'), counts.geneIds[drivers.at(-1)]);
  });
});

t.test("a gene's features are plotted by group", SLOW, async (t) => {
  const features = featureCounts({ genes: 100, switched: 10 });
  const counts = sumGenesBy(features, 'gene_id');
  const test = { design: '~ condition', contrasts: ['condition,b,a'] };
  const usage = await differentialUsage(features, test);
  await withReport(
    t,
    { counts, analysis: await analyse(counts, test), usage },
    {},
    async (page) => {
      const [, second] = await firstColumn(page, 'candidates');
      await page.locator('#usage').getByRole('link', { name: second, exact: true }).press('Enter');
      t.ok((await drawAll(page)).includes('usage-2-condition_b_vs_a'));
      t.match(await savedSvg(page, '#usage figure'), RegExp(`Features of ${second}[^]*>E001<`));
    },
  );
});

t.test('printing gives a whole document', SLOW, async (t) => {
  await withReport(t, await input, {}, async (page) => {
    const pdf = writeScratch(await page.pdf({ format: 'A4' }), 'report.pdf');
    const pages = execFileSync('pdftotext', ['-layout', pdf, '-'], { encoding: 'utf8' }).split(
      '\f',
    );
    const all = pages.join('');
    t.match(all, 'A folded remark.');
    t.equal(all.match(/Volcano plot/g).length, 2, 'each comparison');
    t.match(all, /\bs16 +treated +B /, 'every sample');
    t.ok(all.match(/^ *Sym\d+ +gene\d+/gm).length >= 390, '200 genes of each comparison');
    t.match(all, 'These are the first 200 of 600 genes');
    for (const [title, scale] of [
      ['Distances between samples', 'Euclidean distance'],
      ['Most variable genes', "log2 difference from the gene's mean"],
      ['Significant genes', 'z-score of normalized counts'],
    ]) {
      const own = pages.filter((text) => text.includes(title));
      t.ok(own.length > 0 && own.every((text) => text.includes(scale)), `${title} is on one page`);
    }
    t.equal(await page.locator('.paper, details[open]').count(), 0, 'and the page is as it was');
  });
});
