import { type EChartsType, init } from 'echarts/core';

import {
  type Choice,
  choose,
  type Control,
  type Drawing,
  type Figure,
  fullName,
  type Link,
} from '../drawing/figure.js';
import { optionOf } from '../drawing/render.js';
import { figureSvg } from '../drawing/svg.js';
import type { Chooser } from './choosers.js';
import { button, download, element, labelledSelect, refill, viewLink } from './dom.js';
import type { ViewState } from './state.js';

/** Plots this near the window are drawn ahead of being seen. */
const LOOK_AHEAD = '400px';
/** A plot saved from a phone should still suit a page. */
const LEAST_SAVED_WIDTH = 560;

interface Item {
  readonly seriesIndex?: number;
  readonly dataIndex: number;
}

export interface Placed extends Figure {
  /** The name of the comparison that it is of. */
  readonly comparison?: string;
}

/** The figure's controls as the reader has set them, which holds for every comparison. */
export function settingsOf(
  figure: Figure,
  state: ViewState,
  chooser: Chooser,
): ReturnType<typeof choose> {
  const settings = choose(figure, (key) => state.get(`${figure.name}.${key}`));
  if (figure.marksGene) settings.choice.gene = chooser.chosen() ?? -1;
  return settings;
}

let backlog = Promise.resolve();

/** Draws one plot at a time, leaving the page free to answer the reader in between. */
function drawLater(draw: () => void): void {
  backlog = backlog.then(() => new Promise((resolve) => setTimeout(resolve)));
  void backlog.then(draw);
}

/** A place for whichever figure the view's state calls for. Those in view are drawn first. */
export class Card {
  private readonly heading = element('h3');
  private readonly saving = button('Save SVG', this.save.bind(this));
  private readonly about = element('p', { class: 'about' });
  private readonly controls = element('div', { class: 'controls' });
  private readonly plot = element('div', { class: 'plot', role: 'img' });
  private readonly links = element('div', { class: 'links' });
  private readonly caption = element('figcaption');
  readonly header = element('header', {}, this.heading, this.saving);
  readonly element = element(
    'figure',
    { class: 'card' },
    this.header,
    this.about,
    this.controls,
    element('div', { class: 'stage' }, this.plot, this.links),
    this.caption,
  );
  private shown: { readonly figure: Placed; readonly choice: Choice } | undefined;
  private chart: EChartsType | undefined;
  private drawing: Drawing | undefined;
  private drawnWidth = 0;
  private isNear = false;

  /** `chooser` is for what its points and labels stand for. */
  constructor(
    private readonly state: ViewState,
    private readonly chooser: Chooser,
    figureOf: () => Placed | undefined,
  ) {
    const onMove = (entries: IntersectionObserverEntry[]): void => {
      this.isNear = entries[entries.length - 1].isIntersecting;
      if (this.isNear) this.draw();
    };
    new IntersectionObserver(onMove, { rootMargin: LOOK_AHEAD }).observe(this.element);
    // Drawing changes the height, which must not happen within the observer's own call.
    const onResize = (): void => {
      if (this.isNear) this.draw();
    };
    new ResizeObserver(() => requestAnimationFrame(onResize)).observe(this.element);
    state.follow(() => {
      this.show(figureOf());
    });
  }

  private show(figure: Placed | undefined): void {
    this.element.hidden = !figure;
    this.shown = undefined;
    if (!figure) return;
    const { choice, controls } = settingsOf(figure, this.state, this.chooser);
    this.shown = { figure, choice };
    this.element.dataset.plot = fullName(figure, figure.comparison);
    this.element.classList.toggle('wide', figure.isWide === true);
    this.heading.textContent = this.plot.ariaLabel = figure.title;
    this.saving.ariaLabel = `Save SVG of ${figure.title}`;
    this.about.textContent = figure.about?.(choice) ?? '';
    this.caption.textContent = figure.caption;
    const menu = ({ key, label, options }: Control): HTMLElement =>
      labelledSelect(label, options, choice[key], (index) => {
        this.state.adjust({ [`${figure.name}.${key}`]: options[index] });
      });
    refill(this.controls, controls.filter(({ options }) => options.length > 1).map(menu));
    this.drawnWidth = 0;
    delete this.element.dataset.drawn;
    if (this.isNear) this.draw();
    else drawLater(this.draw.bind(this));
  }

  private save(): void {
    if (!this.shown) return;
    const { figure, choice } = this.shown;
    const width = Math.max(LEAST_SAVED_WIDTH, this.plot.clientWidth);
    download(
      `${fullName(figure, figure.comparison)}.svg`,
      figureSvg(figure, width, choice),
      'image/svg+xml',
    );
  }

  private layerOf({ seriesIndex = 0 }: Item): Drawing['layers'][number] | undefined {
    return this.drawing?.layers[seriesIndex];
  }

  private createChart(width: number, height: number): EChartsType {
    const chart = init(this.plot, null, { width, height });
    chart.on('click', (item) => {
      const picked = this.layerOf(item)?.pick?.(item.dataIndex);
      // The chart cannot be drawn anew while it is handling a click.
      if (picked !== undefined)
        setTimeout(() => {
          this.state.go(this.chooser.changesFor(picked));
        });
    });
    return chart;
  }

  /** An unseen link lies over the label, for the mouse and the keyboard alike. */
  private createLink({ item, text, box }: Link): HTMLElement {
    const link = viewLink(this.state, this.chooser.changesFor(item), String(item));
    link.ariaLabel = text;
    const [left, top, width, height] = [box.x, box.y, box.width, box.height].map(
      (pixels) => `${pixels}px`,
    );
    Object.assign(link.style, { left, top, width, height });
    return link;
  }

  private draw(): void {
    const width = this.plot.clientWidth;
    if (!this.shown || width === 0 || width === this.drawnWidth) return;
    this.drawnWidth = width;
    const { height, shapes } = (this.drawing = this.shown.figure.draw(width, this.shown.choice));
    const formatter = (item: Item): HTMLElement => {
      const lines = this.layerOf(item)?.describe?.(item.dataIndex) ?? [];
      return element('div', { class: 'tip' }, ...lines.map((line) => element('div', {}, line)));
    };
    const tooltip = { formatter, confine: true, transitionDuration: 0, borderColor: '#d0d7de' };
    this.plot.style.height = `${height}px`;
    this.chart ??= this.createChart(width, height);
    this.chart.clear();
    this.chart.resize({ width, height });
    this.chart.setOption({ ...optionOf(this.drawing), tooltip });
    refill(
      this.links,
      shapes.flatMap(({ link }) => (link ? this.createLink(link) : [])),
    );
    this.element.dataset.drawn = '';
  }
}
