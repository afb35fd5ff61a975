// The page as a document. For printing, each plot and table is set out again whole, as SVG and plain
// rows, and so is every comparison.
import { grouped } from '../../../wording.js';
import type { ContrastData, Payload } from '../../shared/data.js';
import type { Figure } from '../drawing/figure.js';
import { figureSvg } from '../drawing/svg.js';
import { dispersionFigures } from '../plots/dispersion.js';
import { overviewFigures, setFigure } from '../plots/gene-sets.js';
import { qualityFigures } from '../plots/quality.js';
import { resultFigures, sampleFigures } from '../plots/sections.js';
import { usageFigure } from '../plots/usage.js';
import { settingsOf } from './card.js';
import type { Chooser } from './choosers.js';
import { describeDrivers, geneWithResult } from './chosen.js';
import { element } from './dom.js';
import type { ViewState } from './state.js';
import { geneTable, sampleTable, setTable, usageTable } from './table-contents.js';
import { queryOf, selectRows, type TableContent } from './table-rows.js';
import { cellsOf, classOf } from './table.js';

/** In pixels, before the plot is scaled to half of the page or to all of it. */
const WIDTH = 480;
const MOST_GENES = 200;

class Paper {
  constructor(
    private readonly payload: Payload,
    private readonly state: ViewState,
    private readonly genes: Chooser,
  ) {}

  /** By the ID of the element that they follow. */
  parts(): Record<string, HTMLElement[]> {
    const { data } = this.payload;
    const { contrasts } = data;
    return {
      'quality-plots': [this.plots(qualityFigures(data))],
      'sample-table': [
        this.plots(sampleFigures(this.payload)),
        ...this.table(sampleTable(data), Infinity),
      ],
      'gene-browser': [
        this.plots(dispersionFigures(data)),
        ...(contrasts.length > 0
          ? contrasts.flatMap((contrast) => this.results(contrast))
          : this.geneParts(undefined, [])),
      ],
      'usage-browser': contrasts.flatMap((contrast) => this.usage(contrast)),
      'set-browser': contrasts.flatMap((contrast) => this.sets(contrast)),
    };
  }

  private plots(figures: readonly Figure[]): HTMLElement {
    const plots = figures.map((figure) => {
      const { choice } = settingsOf(figure, this.state, this.genes);
      const svg = figureSvg(figure, figure.isWide ? 2 * WIDTH : WIDTH, choice);
      const { documentElement } = new DOMParser().parseFromString(svg, 'image/svg+xml');
      return element(
        'figure',
        { class: figure.isWide ? 'wide' : '' },
        documentElement,
        element('figcaption', {}, figure.caption),
      );
    });
    return element('div', { class: 'plates' }, ...plots);
  }

  private table(content: TableContent, most: number): HTMLElement[] {
    const { noun, columns } = content;
    const { rows } = selectRows(content, queryOf(content, this.state));
    const notes = [
      rows.length < content.rows.length &&
        `The page's search and filters leave ${grouped(rows.length)} of the ${grouped(content.rows.length)} ${noun}.`,
      rows.length > most &&
        `These are the first ${most} of ${grouped(rows.length)} ${noun}. The page's table downloads all.`,
    ];
    const headers = columns
      .filter(({ isHidden }) => !isHidden)
      .map((column) => element('th', { class: classOf(column) }, column.title));
    const lines = rows.slice(0, most).map((row) => element('tr', {}, ...cellsOf(content, row)));
    return [
      element('p', { class: 'about' }, [content.about?.text, ...notes].filter(Boolean).join(' ')),
      element(
        'table',
        {},
        element('thead', {}, element('tr', {}, ...headers)),
        element('tbody', {}, ...lines),
      ),
    ];
  }

  private geneParts(contrast: ContrastData | undefined, figures: readonly Figure[]): HTMLElement[] {
    const row = this.genes.chosen();
    const ofGene = row === undefined ? [] : [geneWithResult(this.payload, contrast, row)];
    return [
      this.plots([...figures, ...ofGene]),
      ...this.table(geneTable(this.payload.data.genes, contrast), MOST_GENES),
    ];
  }

  private results(contrast: ContrastData): HTMLElement[] {
    return [
      element('h3', {}, contrast.title),
      element('p', { class: 'about' }, contrast.description),
      ...this.geneParts(contrast, resultFigures(this.payload, contrast)),
    ];
  }

  private usage(contrast: ContrastData): HTMLElement[] {
    const table = usageTable(contrast);
    if (!table) return [];
    const chosen =
      contrast.usage?.genes.findIndex(({ id }) => id === this.state.get('candidate')) ?? 0;
    const figures = [...new Set([0, Math.max(1, chosen)])].flatMap(
      (gene) => usageFigure(this.payload.data.samples, contrast, gene) ?? [],
    );
    return [
      element('h3', {}, contrast.title),
      this.plots(figures),
      ...this.table(table, MOST_GENES),
    ];
  }

  private sets(contrast: ContrastData): HTMLElement[] {
    const { genes } = this.payload.data;
    const table = setTable(genes, contrast);
    const sets = contrast.enrichment?.sets ?? [];
    if (!table || sets.length === 0) return [];
    const row = Math.max(
      0,
      sets.findIndex(({ name }) => name === this.state.get('set')),
    );
    return [
      element('h3', {}, contrast.title),
      this.plots([...overviewFigures(contrast), setFigure(contrast, row) ?? []].flat()),
      ...describeDrivers(sets[row], genes, this.state, this.genes),
      ...this.table(table, Infinity),
    ];
  }
}

export function prepareForPrinting(payload: Payload, state: ViewState, genes: Chooser): void {
  let undo: (() => void)[] = [];
  const restore = (): void => {
    for (const step of undo) step();
    undo = [];
  };
  addEventListener('afterprint', restore);
  addEventListener('beforeprint', () => {
    restore();
    for (const [id, parts] of Object.entries(new Paper(payload, state, genes).parts())) {
      const paper = element('div', { class: 'paper' }, ...parts);
      document.getElementById(id)?.after(paper);
      undo.push(paper.remove.bind(paper));
    }
    for (const details of document.querySelectorAll<HTMLDetailsElement>('details:not([open])')) {
      details.open = true;
      undo.push(() => (details.open = false));
    }
  });
}
