// Drawings as SVG files.
import { init } from 'echarts/core';

import { addTo } from '../../../lists-by-key.js';
import { escapeMarkup } from '../../shared/wording.js';
import { INK, MUTED } from './colours.js';
import type { Choice, Drawing, Figure } from './figure.js';
import { optionOf } from './render.js';
import { FONT, FONT_SIZE, wrap } from './text.js';

/** How ECharts writes thousands of points as one shape, and the cells of a heatmap. */
const CLOUD =
  /<path d="(M[\d. -]+A([\d.]+) [^"]+)" fill="([^"]+)" fill-opacity="([^"]+)"><\/path>/g;
const CELL = /<path d="([^"]+)" fill="(rgb[^"]+)"><\/path>\n/g;
const CELLS = RegExp(`(?:${CELL.source}){100,1000}`, 'g');

/** A point as a short line with round ends takes a fifth of the room of its arcs, here and in a PDF. */
function asDots(_: string, arcs: string, radius: string, colour: string, opacity: string): string {
  const dots = Array.from(
    arcs.matchAll(/M(\S+) ([^A]+)/g),
    ([, x, y]) => `M${(Number(x) - Number(radius)).toFixed(1)} ${y}h.01`,
  );
  return `<path d="${dots.join('')}" fill="none" stroke="${colour}" stroke-opacity="${opacity}" stroke-width="${2 * Number(radius)}" stroke-linecap="round"/>`;
}

function joinByColour(cells: string): string {
  const outlines = new Map<string, string[]>();
  for (const [, outline, colour] of cells.matchAll(CELL)) addTo(outlines, colour, outline);
  return Array.from(
    outlines,
    ([colour, own]) => `<path d="${own.join('')}" fill="${colour}"/>\n`,
  ).join('');
}

/** Its elements, with attributes in place of styles, which the page forbids and editors misread. */
function svgElements(drawing: Drawing, width: number): string {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width, height: drawing.height });
  const asAttributes = (_: string, style: string): string =>
    style.replace(/([\w-]+):([^;]*);?/g, ' $1="$2"');
  try {
    // Silent series leave out the styles for hovering.
    const layers = drawing.layers.map(({ series }) => ({ series }));
    chart.setOption(optionOf({ ...drawing, layers }));
    return chart
      .renderToSVGString()
      .replace(/^<svg[^>]*>|<style[^]*<\/style>|<\/svg>$/g, '')
      .replace(/<[^>]+>/g, (tag) =>
        tag
          .replace(/ (ecmeta_\w+|class|pointer-events)="[^"]*"/g, '')
          .replace(/ style="([^"]*)"/, asAttributes),
      )
      .replace(CLOUD, asDots)
      .replace(CELLS, joinByColour);
  } finally {
    chart.dispose();
  }
}

function headingElements(
  { title, about }: Heading,
  width: number,
): { elements: string; height: number } {
  const lines = [
    ...wrap(title, (width - 12) / 1.08, 15).map((text) => ({
      text,
      size: 15,
      weight: 700,
      fill: INK,
    })),
    ...wrap(about, width - 12).map((text) => ({ text, size: FONT_SIZE, weight: 400, fill: MUTED })),
  ];
  let y = 4;
  const texts = lines.map(
    ({ text, size, weight, fill }) =>
      `<text x="6" y="${(y += size + 4)}" font-family="${FONT}" font-size="${size}" font-weight="${weight}" fill="${fill}">${escapeMarkup(text)}</text>`,
  );
  return { elements: texts.join('\n'), height: y + 8 };
}

export interface Heading {
  readonly title: string;
  readonly about: string;
}

/** One file of the drawings, each `width` wide, in rows of `columns` under a heading. */
export function drawSvg(
  heading: Heading,
  drawings: readonly (Drawing & { readonly title?: string })[],
  width: number,
  columns = 1,
): string {
  const whole = width * columns;
  const head = headingElements(heading, whole);
  const titles = drawings.map(({ title }) =>
    title === undefined
      ? { elements: '', height: 0 }
      : headingElements({ title, about: '' }, width),
  );
  const rowHeight = Math.max(...drawings.map((drawing, at) => titles[at].height + drawing.height));
  const height = head.height + rowHeight * Math.ceil(drawings.length / columns);
  const moved = (x: number, y: number, elements: string): string =>
    `<g transform="translate(${x} ${y})">${elements}</g>`;
  const panels = drawings.map((drawing, at) => {
    const [x, y] = [width * (at % columns), head.height + rowHeight * Math.floor(at / columns)];
    return moved(
      x,
      y,
      titles[at].elements + moved(0, titles[at].height, svgElements(drawing, width)),
    );
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${whole}" height="${height}" viewBox="0 0 ${whole} ${height}">`,
    `<title>${escapeMarkup(`${heading.title}. ${heading.about}`.trim())}</title>`,
    `<rect width="${whole}" height="${height}" fill="#fff"/>`,
    head.elements,
    ...panels,
    '</svg>\n',
  ].join('\n');
}

export function figureSvg(figure: Figure, width: number, choice: Choice): string {
  const heading = { title: figure.title, about: figure.about?.(choice) ?? '' };
  return drawSvg(heading, [figure.draw(width, choice)], width);
}
