import { counted } from '../../../wording.js';
import type { ContrastData, EnrichmentData, SetData } from '../../shared/data.js';
import { extent } from '../../shared/points.js';
import { pText, setLabel } from '../../shared/wording.js';
import { BLUE, GREEN, GREY, MUTED, RULE, VERMILION } from '../drawing/colours.js';
import type { Figure, Layer } from '../drawing/figure.js';
import { createFrame, scaleFromZero } from '../drawing/frame.js';
import { placeLabels } from '../drawing/labels.js';
import type { Legend } from '../drawing/legend.js';
import { lineShape } from '../drawing/shapes.js';
import { shorten, textShape, widest } from '../drawing/text.js';
import { barcodeFigure } from './barcode.js';
import { significanceOf } from './results.js';
import { layOutSets } from './set-map.js';

const KINDS = [
  { label: 'Up', colour: VERMILION },
  { label: 'Down', colour: BLUE },
  { label: 'Both ways', colour: GREEN },
  { label: 'Not significant', colour: GREY },
];

function kindOf({ isSignificant, direction }: SetData): (typeof KINDS)[number] {
  return KINDS[isSignificant ? { up: 0, down: 1, mixed: 2, none: 2 }[direction] : 3];
}

/** The leading sets as dots, sized by their number of genes. */
interface SetDots {
  readonly sets: readonly SetData[];
  readonly legends: readonly Legend[];
  readonly radiusOf: (size: number) => number;
  readonly layerAt: (places: readonly number[][]) => Layer;
}

function setDots({ sets: all, plotted }: EnrichmentData): SetDots {
  const sets = all.slice(0, plotted);
  const sizes = extent(sets.map(({ size }) => size));
  const radiusOf = (size: number): number => 3 + 6 * Math.sqrt(size / sizes[1]);
  const legends: Legend[] = [
    { entries: KINDS.filter((kind) => sets.some((set) => kindOf(set) === kind)) },
    {
      title: 'Genes',
      entries: [...new Set(sizes)].map((size) => ({
        label: String(size),
        colour: MUTED,
        radius: radiusOf(size),
      })),
    },
  ];
  const layerAt = (places: readonly number[][]): Layer => ({
    series: {
      type: 'scatter',
      z: 20,
      data: sets.map((set, at) => ({
        value: places[at],
        symbolSize: 2 * radiusOf(set.size),
        itemStyle: { color: kindOf(set).colour, opacity: 1 },
      })),
    },
    describe: (at) => [
      setLabel(sets[at]),
      counted(sets[at].size, 'gene'),
      `Adjusted p: ${pText(sets[at].padj)}`,
    ],
    pick: (at) => at,
  });
  return { sets, radiusOf, legends, layerAt };
}

function dotFigure(enrichment: EnrichmentData): Figure {
  const { sets, legends, layerAt } = setDots(enrichment);
  const significance = significanceOf(sets.map(({ pvalue }) => pvalue));
  const places = sets.map((_, at) => [significance(at), sets.length - 1 - at]);
  return {
    name: 'sets',
    title: 'Leading gene sets',
    caption: `The ${counted(sets.length, 'set')} with the least p-values. Click one to see its genes.`,
    draw(width) {
      const names = sets.map((set) => shorten(setLabel(set), width * 0.5, 11));
      const x = scaleFromZero(
        '−log10 p-value',
        places.map(([value]) => value),
        0.1,
      );
      const margins = { left: widest(names, 11) + 20 };
      const frame = createFrame({
        width,
        x,
        y: { slots: sets.length },
        legends,
        margins,
        height: 21 * sets.length,
      });
      const shapes = places.flatMap(([value, slot], at) => {
        const [left, y] = frame.at(0, slot);
        return [
          textShape(names[at], left - 13, y, { size: 11, align: 'right', item: at }),
          lineShape([[left, y], frame.at(value, slot)], RULE, 2),
        ];
      });
      return frame.finish([layerAt(places)], shapes);
    },
  };
}

function mapFigure(enrichment: EnrichmentData): Figure {
  const { sets, radiusOf, legends, layerAt } = setDots(enrichment);
  return {
    name: 'set-map',
    title: 'Map of overlapping sets',
    caption:
      enrichment.overlaps.length > 0
        ? 'Lines join sets that share many genes, and are thicker the more they share. The sets of a cluster are not independent evidence. Grey ones are not significant.'
        : 'No two of the leading sets share many genes. Grey ones are not significant.',
    draw(width) {
      const places = layOutSets(enrichment);
      const [x, y] = [0.16, 0.08].map((room) => ({
        name: '',
        min: -room,
        max: 1 + room,
        step: Infinity,
        isHidden: true,
      }));
      const frame = createFrame({
        width,
        x,
        y,
        legends,
        height: Math.max(240, 21 * sets.length + 40),
        margins: { left: 4, right: 4, bottom: 6 },
      });
      const points = places.map(([across, up]) => frame.at(across, up));
      const links = enrichment.overlaps.map(([a, b, jaccard]) =>
        lineShape([points[a], points[b]], '#c9cfd6', 0.5 + 5 * jaccard),
      );
      const labels = sets.map((set, at) => ({
        text: setLabel(set),
        point: points[at],
        radius: radiusOf(set.size),
        item: at,
      }));
      return frame.finish(
        [layerAt(places)],
        [...links, ...placeLabels(labels, frame.area, { widest: Math.min(200, width * 0.45) })],
      );
    },
  };
}

function about({ title }: ContrastData, { basis }: EnrichmentData): Pick<Figure, 'about'> {
  return { about: () => `${title}. ${basis}.` };
}

export function overviewFigures(contrast: ContrastData): Figure[] {
  const { enrichment } = contrast;
  if (!enrichment?.plotted) return [];
  return [dotFigure(enrichment), mapFigure(enrichment)].map((figure) => ({
    ...figure,
    ...about(contrast, enrichment),
  }));
}

/** There is none if the genes have no ranking. */
export function setFigure(contrast: ContrastData, set: number): Figure | undefined {
  const { enrichment } = contrast;
  if (!enrichment?.profile.length || set >= enrichment.sets.length) return undefined;
  return { ...barcodeFigure(enrichment, set), ...about(contrast, enrichment) };
}
