// Opens reports in the Chromium that TALLYSEQ_CHROMIUM names, or else one on the PATH.
const fs = require('node:fs');
const { pathToFileURL } = require('node:url');
const { chromium } = require('playwright-core');
const { createReport } = require('../../dist/lib/index.js');
const { writeScratch } = require('../support/scratch.js');
const { findBrowser } = require('./find-browser.js');

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
let pagesOpened = 0;

function launch() {
  return chromium.launch({
    executablePath: findBrowser('Chromium', 'TALLYSEQ_CHROMIUM', NAMES),
    args: FLAGS,
  });
}

/** `problems` collects errors, console messages, dialogs and requests for anything but the file. */
async function openReport(browser, html, { width = 1280, height = 900 } = {}) {
  const url = pathToFileURL(writeScratch(html, `report${pagesOpened++}.html`)).href;
  const page = await browser.newPage({
    viewport: { width, height },
    offline: true,
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  const problems = [];
  page.setDefaultTimeout(120_000);
  page.on('pageerror', (error) => problems.push(error.stack));
  page.on('console', (message) => {
    if (['error', 'warning'].includes(message.type())) problems.push(message.text());
  });
  page.on('dialog', (dialog) => {
    problems.push(`dialog: ${dialog.message()}`);
    void dialog.dismiss();
  });
  page.on('request', (request) => {
    if (request.url().split('#')[0] !== url) problems.push(`request: ${request.url()}`);
  });
  await page.goto(url);
  await page.waitForSelector('#not-started', { state: 'detached' });
  return { page, problems };
}

/** Scrolls to each plot, waits until it is drawn, and returns the plots' names. */
function drawAll(page) {
  return page.locator('figure:not([hidden])').evaluateAll(async (figures) => {
    for (const figure of figures) {
      figure.scrollIntoView();
      for (let waits = 0; !('drawn' in figure.dataset); waits++) {
        if (waits > 1000) throw new Error(`${figure.dataset.plot} is not drawn.`);
        await new Promise((resolve) => setTimeout(resolve, 10));
      }
    }
    return figures.map((figure) => figure.dataset.plot);
  });
}

/** Starts a browser for a file of tests. It returns `withReport`. */
function browserFor(t) {
  let browser;
  t.setTimeout(0);
  t.before(async () => (browser = await launch()));
  t.teardown(() => browser.close());
  // Runs `use` on the open page, and then asserts that nothing went wrong in it.
  return async (t, input, options, use) => {
    const { html } = await createReport(input);
    const { page, problems } = await openReport(browser, html, options);
    await use(page, html);
    t.strictSame(problems, [], 'no error, dialog or request');
    await page.close();
  };
}

async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent('download'), page.click(button)]);
  return fs.readFileSync(await download.path(), 'utf8');
}

function savedSvg(page, card) {
  return downloaded(page, `${card} header [aria-label^="Save"]`);
}

function firstColumn(page, table = 'genes') {
  return page.locator(`[data-table="${table}"] td:first-child`).allTextContents();
}

module.exports = { browserFor, downloaded, drawAll, firstColumn, launch, openReport, savedSvg };
