// The body of the page. Its words need no script; the plots and tables go into its empty elements.
import type { Warning } from '../../errors.js';
import { describeFaults } from '../../qc/faults.js';
import { counted, grouped } from '../../wording.js';
import { version } from '../../version.js';
import type { Study } from '../content/study.js';
import type { ReportProvenance } from '../input.js';
import { allWarnings, describeQuantro } from './findings.js';
import { type Markup, markup } from './markup.js';

export interface ReportText {
  readonly title: string;
  readonly ofSamples: readonly string[];
  readonly ofContrasts: readonly (readonly string[])[];
  readonly methods: string;
  readonly references: readonly string[];
}

/** Of one kind of warning, only this many are shown at first. */
const SHOWN_OF_A_KIND = 4;

function items(texts: readonly string[]): Markup {
  return markup`<ul>${texts.map((text) => markup`<li>${text}</li>`)}</ul>`;
}

function folded(summary: string, warnings: readonly Warning[]): Markup | false {
  return (
    warnings.length > 0 &&
    markup`<details><summary>${summary}</summary>${items(warnings.map(({ message }) => message))}</details>`
  );
}

function warningCards(all: readonly Warning[]): Markup {
  const warnings = all.filter(({ level }) => level === 'warning');
  const notices = all.filter(({ level }) => level !== 'warning');
  const shown = warnings.filter(
    ({ code }, at) =>
      warnings.slice(0, at).filter((other) => other.code === code).length < SHOWN_OF_A_KIND,
  );
  const rest = warnings.filter((warning) => !shown.includes(warning));
  return markup`${
    warnings.length > 0 &&
    markup`<div class="card warnings"><h3>${counted(warnings.length, 'warning')}</h3>
${items(shown.map(({ message }) => message))}${folded(`${rest.length} more like these`, rest)}</div>`
  }${notices.length > 0 && markup`<div class="card">${folded(counted(notices.length, 'note'), notices)}</div>`}`;
}

function summarySection(study: Study, text: ReportText): Markup {
  const results = study.input.analysis?.results ?? [];
  const cards = study.data.contrasts.map(({ title, description, isSigned }, at) => {
    const { up, down, significant } = results[at].summary;
    const tally = isSigned
      ? markup`<span><b class="up">${grouped(up)}</b> up</span><span><b class="down">${grouped(down)}</b> down</span>`
      : markup`<span><b>${grouped(significant)}</b> significant</span>`;
    return markup`<div class="card"><h3><a href="#results" data-contrast="${at}">${title}</a></h3>
<p class="muted">${description}</p><p class="tally">${tally}</p>${items(text.ofContrasts[at])}</div>`;
  });
  return markup`${warningCards(allWarnings(study))}
<div class="findings">${cards}<div class="card"><h3>The samples</h3>${items(text.ofSamples)}</div></div>
<p id="not-started" class="muted">The plots and tables need JavaScript. If they do not appear, save this file and open it in an up-to-date web browser.</p>`;
}

function record({
  version: used = version,
  command,
  date,
  options = {},
}: ReportProvenance): Markup {
  const show = (value: unknown): string =>
    typeof value === 'object' ? JSON.stringify(value) : (value as string | number).toString();
  const rows = [
    ['tallyseq', used],
    ['Date', date],
    ['Command', command],
    ...Object.entries(options),
  ]
    .filter(([, value]) => value !== undefined && typeof value !== 'function')
    .map(([name, value]) => markup`<dt>${name}</dt><dd>${show(value)}</dd>`);
  return markup`<div class="card"><h3>Record</h3><dl>${rows}</dl></div>`;
}

function methodsSection({ input }: Study, { methods, references }: ReportText): Markup {
  return markup`<div class="card"><header id="methods-header"><h3>What was done</h3></header><p class="prose" id="methods-text">${methods}</p>
${references.length > 0 && markup`<div class="references prose">${items(references)}</div>`}</div>${record(input.provenance ?? {})}`;
}

function sectionsOf(
  study: Study,
  text: ReportText,
): (readonly [id: string, title: string, body: Markup])[] {
  const { contrasts } = study.data;
  const quantro = describeQuantro(study);
  const key =
    study.flags.length > 0 &&
    markup`<p class="muted">The names of flagged samples are <b class="up">in colour</b>.</p>`;
  const { qc } = study.input;
  const faults =
    qc &&
    markup`<div class="card" id="faults"><h3>Are the libraries sound?</h3>${items(describeFaults(qc))}</div>`;
  const comparison = markup`<div class="comparison"></div>`;
  const sets = markup`${comparison}<div class="grid" id="set-plots"></div><div class="browser" id="set-browser"></div>`;
  const genes = markup`<div class="browser" id="gene-browser"></div>`;
  return [
    ['summary', 'Summary', summarySection(study, text)],
    [
      'quality',
      'Quality',
      markup`${faults}${key}<div class="grid" id="quality-plots"></div>${quantro && markup`<div class="card" id="quantro"><h3>Do the groups differ in distribution?</h3><p class="prose">${quantro}</p></div>`}`,
    ],
    [
      'samples',
      'Samples',
      markup`${key}<div class="grid" id="sample-plots"></div><div class="grid" id="sample-table"></div>`,
    ],
    contrasts.length > 0
      ? [
          'results',
          'Results',
          markup`${comparison}<div class="grid" id="result-plots"></div>${genes}<div class="grid" id="result-checks"></div>`,
        ]
      : ['genes', 'Genes', genes],
    ...(contrasts.some(({ enrichment }) => enrichment)
      ? [['gene-sets', 'Gene sets', sets] as const]
      : []),
    ...(study.input.usage
      ? [
          [
            'usage',
            'Usage',
            markup`${comparison}<div class="browser" id="usage-browser"></div>`,
          ] as const,
        ]
      : []),
    ['methods', 'Methods', methodsSection(study, text)],
  ];
}

export function pageBody(study: Study, text: ReportText): Markup {
  const { data, input } = study;
  const sections = sectionsOf(study, text);
  const facts = [
    counted(data.samples.names.length, 'sample'),
    counted(data.genes.ids.length, 'gene'),
    input.design && `design ${input.design.formula}`,
    input.provenance?.date,
  ];
  return markup`<header><div class="column"><h1>${text.title}</h1><p>${facts.filter(Boolean).join(' · ')}</p></div></header>
<nav aria-label="Sections"><div class="column">${sections.map(([id, title]) => markup`<a href="#${id}">${title}</a>`)}</div></nav>
<main class="column">${sections.map(([id, title, body]) => markup`<section id="${id}" tabindex="-1"><h2>${title}</h2>${body}</section>\n`)}</main>
<footer class="column">Made by tallyseq. The plots are drawn by Apache ECharts, whose licence is in this file's source.</footer>`;
}
