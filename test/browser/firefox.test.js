// Debian's Firefox loads the page and draws it. It is driven over WebDriver BiDi by puppeteer.
const { pathToFileURL } = require('node:url');
const puppeteer = require('puppeteer-core');
const t = require('tap');
const tallyseq = require('../../dist/lib/index.js');
const { experiment, fullInput } = require('../report/inputs.js');
const { writeScratch } = require('../support/scratch.js');
const { findBrowser } = require('./find-browser.js');

t.setTimeout(0);

t.test('every plot is drawn, and the address chooses a gene', { timeout: 0 }, async (t) => {
  const { html } = await tallyseq.createReport(await fullInput(experiment({ samples: 40 })));
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: findBrowser('Firefox', 'TALLYSEQ_FIREFOX', ['firefox-esr', 'firefox']),
    extraPrefsFirefox: { 'network.dns.disabled': true },
  });
  t.teardown(() => browser.close());
  const page = await browser.newPage();
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  await page.setViewport({ width: 1280, height: 900 });
  await page.goto(`${pathToFileURL(writeScratch(html, 'report.html')).href}#gene=gene77`);
  await page.waitForSelector('#not-started', { hidden: true });
  await page.waitForSelector('figure:not([hidden], [data-drawn])', { hidden: true });
  const inked = await page.$$eval('figure:not([hidden])', (figures) =>
    figures.map((figure) => [
      figure.dataset.plot,
      Array.from(figure.querySelectorAll('canvas')).some((canvas) =>
        canvas
          .getContext('2d')
          .getImageData(0, 0, canvas.width, canvas.height)
          .data.some((value) => value > 0 && value < 200),
      ),
    ]),
  );
  t.equal(inked.length, 24);
  t.same(
    inked.filter(([, hasInk]) => !hasInk),
    [],
  );
  t.equal(
    await page.$eval('[data-table="genes"] [aria-current="true"] a', (link) => link.textContent),
    'Sym77',
  );
  await page.type('[aria-label="Search genes"]', 'sym5 sym9\n');
  t.match(await page.$eval('#gene-browser h3', (heading) => heading.textContent), /^Sym[59] /);
  t.same(problems, []);
});
