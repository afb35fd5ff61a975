import type { ContrastData, Payload } from '../../shared/data.js';
import type { Figure } from '../drawing/figure.js';
import { dispersionFigures } from '../plots/dispersion.js';
import { significantHeatmaps } from '../plots/gene-heatmap.js';
import { overviewFigures, setFigure } from '../plots/gene-sets.js';
import { qualityFigures } from '../plots/quality.js';
import { geneScatters, histogramFigure } from '../plots/results.js';
import { sampleFigures } from '../plots/sections.js';
import { usageFigure } from '../plots/usage.js';
import { Card } from './card.js';
import { type Chooser, chosenContrast, geneChooser, listChooser } from './choosers.js';
import { describeDrivers, floatingSlot, geneWithResult } from './chosen.js';
import { byId, copyButton, element, labelledSelect, refill } from './dom.js';
import { prepareForPrinting } from './paper.js';
import { readPayload } from './payload.js';
import { ViewState } from './state.js';
import { geneTable, sampleTable, setTable, usageTable } from './table-contents.js';
import { Table } from './table.js';

class Page {
  readonly state = new ViewState();
  readonly genes: Chooser;

  constructor(private readonly payload: Payload) {
    this.genes = geneChooser(payload.data, this.state);
  }

  showFixed(id: string, figures: readonly Figure[]): void {
    byId(id).append(
      ...figures.map((figure) => new Card(this.state, this.genes, () => figure).element),
    );
  }

  showSamples(): void {
    const table = sampleTable(this.payload.data);
    this.showFixed('sample-plots', sampleFigures(this.payload));
    byId('sample-table').append(new Table(this.state, 'samples', () => table).element);
  }

  showGenes(): void {
    const { payload, state, genes } = this;
    const tableOf = this.ofContrast((contrast) => geneTable(payload.data.genes, contrast));
    const card = new Card(state, genes, () =>
      geneWithResult(payload, this.contrast(), genes.chosen() ?? tableOf().rows[0]),
    );
    byId('gene-browser').append(
      new Table(state, 'genes', tableOf, genes).element,
      floatingSlot(card, state, genes),
    );
  }

  showResults(): void {
    const { data } = this.payload;
    this.showCompared('result-plots', this.genes, (contrast) => geneScatters(data, contrast));
    this.showFixed('result-checks', dispersionFigures(data));
    this.showCompared('result-checks', this.genes, (contrast) => [
      histogramFigure(contrast),
      ...significantHeatmaps(this.payload, contrast).map((figure) => ({ ...figure, isWide: true })),
    ]);
    const titles = data.contrasts.map(({ title }) => title);
    const change = (at: number): void => {
      this.state.go({
        comparison: data.contrasts[at].name,
        'genes.page': undefined,
        'sets.page': undefined,
        'candidates.page': undefined,
      });
    };
    for (const host of document.querySelectorAll<HTMLElement>('.comparison')) {
      this.state.follow(() => {
        const contrast = this.contrast() ?? data.contrasts[0];
        const menu = labelledSelect('Comparison', titles, data.contrasts.indexOf(contrast), change);
        refill(host, [
          titles.length > 1 ? menu : element('h3', {}, titles[0]),
          element('p', {}, contrast.description),
        ]);
      });
    }
  }

  showSets(): void {
    const {
      state,
      payload: { data },
    } = this;
    const sets = listChooser(state, { key: 'set', noun: 'sets' }, () =>
      this.contrast()?.enrichment?.sets.map(({ name }) => name),
    );
    this.showCompared('set-plots', sets, overviewFigures);
    const barcode = new Card(state, sets, () => {
      const contrast = this.contrast();
      const figure = contrast && setFigure(contrast, sets.chosen() ?? 0);
      return figure && { ...figure, comparison: contrast.name };
    });
    const drivers = element('div', { class: 'card', id: 'drivers' });
    state.follow(() => {
      const set = this.contrast()?.enrichment?.sets.at(sets.chosen() ?? 0);
      refill(
        drivers,
        set
          ? describeDrivers(set, data.genes, state, this.genes)
          : ['No set was tested in this comparison.'],
      );
    });
    const tableOf = this.ofContrast((contrast) => contrast && setTable(data.genes, contrast));
    byId('set-browser').append(
      new Table(state, 'sets', tableOf, sets).element,
      element('div', { class: 'stack' }, drivers, barcode.element),
    );
  }

  showUsage(): void {
    const { state, payload } = this;
    const genes = listChooser(state, { key: 'candidate', noun: 'candidates' }, () =>
      this.contrast()?.usage?.genes.map(({ id }) => id),
    );
    const card = new Card(state, genes, () => {
      const contrast = this.contrast();
      const figure = contrast && usageFigure(payload.data.samples, contrast, genes.chosen() ?? 0);
      return figure && { ...figure, comparison: contrast.name };
    });
    const tableOf = this.ofContrast((contrast) => contrast && usageTable(contrast));
    byId('usage-browser').append(
      new Table(state, 'candidates', tableOf, genes).element,
      card.element,
    );
  }

  /** The links to sections would otherwise replace the whole address, and the view with it. */
  startNavigation(): void {
    const { state } = this;
    const showSection = (): void => {
      const section = document.getElementById(state.get('section') ?? '');
      section?.focus({ preventScroll: true });
      section?.scrollIntoView();
    };
    for (const link of document.querySelectorAll<HTMLAnchorElement>('nav a, [data-contrast]')) {
      const contrast = this.payload.data.contrasts.at(Number(link.dataset.contrast ?? Infinity));
      link.addEventListener('click', (event) => {
        event.preventDefault();
        state.go({ section: link.hash.slice(1), ...(contrast && { comparison: contrast.name }) });
        showSection();
      });
    }
    showSection();
  }

  private contrast(): ContrastData | undefined {
    return chosenContrast(this.payload.data, this.state);
  }

  /** Returns a function that gives what is made for the chosen comparison, which is made once. */
  private ofContrast<Made>(make: (contrast: ContrastData | undefined) => Made): () => Made {
    const made = new Map<ContrastData | undefined, Made>();
    return () => {
      const contrast = this.contrast();
      if (!made.has(contrast)) made.set(contrast, make(contrast));
      return made.get(contrast) as Made;
    };
  }

  /** As many cards as any comparison has figures. */
  private showCompared(
    id: string,
    chooser: Chooser,
    figuresOf: (contrast: ContrastData) => Figure[],
  ): void {
    const { contrasts } = this.payload.data;
    const all = new Map(
      contrasts.map((contrast) => [
        contrast,
        figuresOf(contrast).map((figure) => ({ ...figure, comparison: contrast.name })),
      ]),
    );
    const length = Math.max(...Array.from(all.values(), (figures) => figures.length));
    const cardAt = (at: number): Card =>
      new Card(this.state, chooser, () => all.get(this.contrast() ?? contrasts[0])?.at(at));
    byId(id).append(...Array.from({ length }, (_, at) => cardAt(at).element));
  }
}

export async function startPage(): Promise<void> {
  const payload = await readPayload();
  const { data } = payload;
  const page = new Page(payload);
  page.showFixed('quality-plots', qualityFigures(data));
  page.showSamples();
  if (data.contrasts.length > 0) page.showResults();
  page.showGenes();
  if (data.contrasts.some(({ enrichment }) => enrichment)) page.showSets();
  if (data.contrasts.some(({ usage }) => usage)) page.showUsage();
  const methods = (): string =>
    Array.from(
      document.querySelectorAll('#methods-text, .references li'),
      ({ textContent }) => textContent,
    ).join('\n\n');
  byId('methods-header').append(copyButton('the methods', methods));
  prepareForPrinting(payload, page.state, page.genes);
  byId('not-started').remove();
  page.startNavigation();
}
