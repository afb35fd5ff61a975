const t = require('tap');
const { matrixOf, publicDatasets } = require('../conformance/de/datasets.js');
const {
  analyse,
  experiment,
  fullInput,
  HOSTILE,
  hostileInput,
  SPARSE,
} = require('../report/inputs.js');
const { needsData } = require('../support/public-data.js');
const { browserFor, drawAll, firstColumn, savedSvg } = require('./chromium.js');

const SLOW = { timeout: 0 };
const GENE_CARD = '#gene-browser figure';
const withReport = browserFor(t);

/** Parses an SVG strictly, and gives its texts, and the centres of its points in a colour. */
function readSvg(page, svg, fill = '') {
  return page.evaluate(
    ([svg, fill]) => {
      const root = new globalThis.DOMParser().parseFromString(svg, 'image/svg+xml');
      if (root.querySelector('parsererror, script, img')) throw new Error(`Bad SVG: ${svg}`);
      return {
        texts: Array.from(root.querySelectorAll('text'), (text) => text.textContent),
        points: Array.from(
          root.querySelectorAll(`path[fill="${fill}"][transform^="matrix"]`),
          (point) => point.getAttribute('transform').slice(7, -1).split(',').slice(4).map(Number),
        ),
      };
    },
    [svg, fill],
  );
}

/** Moves the mouse to the first point of a colour in a plot, and gives the tooltip's lines. */
async function hoverPoint(page, card, fill) {
  const { points } = await readSvg(page, await savedSvg(page, card), fill);
  await page
    .locator(`${card}[data-drawn] .plot`)
    .hover({ position: { x: points[0][0], y: points[0][1] } });
  await page.waitForSelector(`${card} .tip`);
  return page.locator(`${card} .tip div`).allTextContents();
}

t.test('search, choose, sort and switch', SLOW, async (t) => {
  const counts = experiment();
  const input = await fullInput(counts, { contrasts: ['condition,treated,control', 'batch,B,A'] });
  await withReport(t, input, { width: 800 }, async (page) => {
    t.equal((await drawAll(page)).length, 23, 'every plot is drawn');

    await page.getByLabel('Search genes').fill('sym12');
    t.equal((await firstColumn(page))[0], 'Sym12', 'the exact match is first');
    await page.locator('table').getByRole('link', { name: 'Sym123', exact: true }).click();
    t.equal(await page.textContent(`${GENE_CARD} h3`), 'Sym123 (gene123)');
    t.match(await hoverPoint(page, GENE_CARD, '#009e73'), {
      0: 's1',
      4: `Count: ${counts.get('gene123', 's1').toLocaleString('en')}`,
    });

    await page.getByLabel('Search genes').fill('gene77');
    while ((await page.textContent(':focus')) !== 'Sym77') await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    t.equal(await page.textContent(`${GENE_CARD} h3`), 'Sym77 (gene77)', 'by keyboard');

    await page.getByLabel('Search genes').fill('');
    await page.getByRole('button', { name: 'log2 FC' }).press('Enter');
    const changes = input.analysis.results[0].log2FoldChange;
    const least = changes.indexOf(Math.min(...changes.filter(Number.isFinite)));
    t.equal((await firstColumn(page))[0], `Sym${least + 1}`, 'sorted');

    const [name] = await hoverPoint(page, '[data-plot^="volcano"]', '#d55e00');
    await page.mouse.down();
    await page.mouse.up();
    await page.waitForSelector(`${GENE_CARD}[data-plot="gene-${name}"]`);
    t.match(await page.textContent(`${GENE_CARD} h3`), `${name} (`, 'a point chooses its gene');
    await page.keyboard.press('Escape');

    const pca = page.locator('[data-plot="pca"]');
    await pca.getByLabel('Y', { exact: true }).selectOption('PC3');
    await pca.getByLabel('Remove effect of').selectOption('batch');
    t.match(await savedSvg(page, '[data-plot="pca"]'), /effect of batch removed[^]*>PC3 \(/);

    await page.getByLabel('Comparison').first().selectOption({ index: 1 });
    await page.locator('#gene-browser').getByLabel('Show').selectOption('Up');
    t.match(
      await page.textContent('#gene-browser [role="status"]'),
      ` of ${input.analysis.results[1].summary.up} genes`,
    );
    await page
      .locator('table')
      .getByRole('link', { name: /OTHER_5|CELL_CYCLE_CHECKPOINT_2/ })
      .first()
      .click();
    t.match(await savedSvg(page, '#set-browser figure'), />(OTHER_5|CELL_CYCLE_CHECKPOINT_2)</);
    t.ok((await drawAll(page)).includes('volcano-batch_B_vs_A'));
  });
});

t.test('hostile names stay text', SLOW, async (t) => {
  await withReport(t, await hostileInput(), { width: 800 }, async (page) => {
    await drawAll(page);
    t.equal(await page.textContent('h1'), `</title>${HOSTILE[0]}`);
    t.equal((await hoverPoint(page, '[data-plot="pca"]', '#0072b2'))[0], HOSTILE[0], 'a tooltip');
    await page.getByLabel('Search genes').fill(HOSTILE[2]);
    await page.keyboard.press('Enter');
    t.equal(await page.textContent(`${GENE_CARD} h3`), HOSTILE[2]);
    for (const card of ['[data-plot="distances"]', '[data-plot^="sets"]', GENE_CARD]) {
      const { texts } = await readSvg(page, await savedSvg(page, card));
      t.ok(
        texts.some((text) => text.startsWith('{a|b}{c}')),
        `the SVG of ${card}`,
      );
    }
    t.equal(await page.locator('img, script').count(), 3, 'only our own scripts');
  });
});

t.test('sparse inputs draw on a phone, without spilling over', SLOW, async (t) => {
  for (const name of ['one sample', 'two samples', 'no counts at all', 'an F-test, with p = 0']) {
    await withReport(t, await SPARSE[name](), { width: 360, height: 3000 }, async (page) => {
      t.ok((await drawAll(page)).length >= 4, name);
      t.equal(await page.locator('html').evaluate((root) => root.scrollWidth), 360);
    });
  }
});

t.test('pasilla and mammary', needsData, async (t) => {
  for (const dataset of publicDatasets('pasilla', 'mammary')) {
    const counts = matrixOf(dataset);
    const analysis = await analyse(counts, {
      design: dataset.formula,
      contrasts: [dataset.contrast],
      method: 'voom',
    });
    await withReport(t, { counts, analysis }, { height: 3000 }, async (page) => {
      t.equal((await drawAll(page)).length, 17, dataset.name);
      const gene = counts.geneIds[5000];
      await page.getByLabel('Search genes').fill(gene);
      await page.locator('table').getByRole('link', { name: gene, exact: true }).click();
      t.equal(await page.textContent(`${GENE_CARD} h3`), gene);
    });
  }
});

t.test('a cohort of 1,000 samples', SLOW, async (t) => {
  const counts = experiment({ genes: 400, samples: 1000 });
  await withReport(t, await fullInput(counts, { method: 'voom' }), {}, async (page) => {
    t.ok((await drawAll(page)).includes('umap'));
    t.match(await page.textContent('[data-plot="distances"] .about'), '200 of the 1,000 samples');
    await page
      .locator('[data-plot="md"]')
      .getByLabel('Sample', { exact: true })
      .selectOption('s987');
    t.match(await savedSvg(page, '[data-plot="md"]'), 's987 against the mean of the others');
    await page.getByLabel('Search samples').fill('s1000');
    t.same(await firstColumn(page, 'samples'), ['s1000']);
  });
});

t.test('60,000 genes in 100 samples', SLOW, async (t) => {
  const counts = experiment({ genes: 60_000, samples: 100, medianCount: 200, silentShare: 0 });
  await withReport(
    t,
    await fullInput(counts, { method: 'voom' }),
    { width: 800 },
    async (page, html) => {
      t.ok(Buffer.byteLength(html) < 15e6, `${Buffer.byteLength(html)} bytes`);

      await drawAll(page);
      await page.getByLabel('Search genes').fill('gene60000');
      await page.keyboard.press('Enter');
      const lines = await hoverPoint(page, GENE_CARD, '#009e73');
      t.equal(lines.at(-1), `Count: ${counts.get('gene60000', lines[0]).toLocaleString('en')}`);
    },
  );
});
