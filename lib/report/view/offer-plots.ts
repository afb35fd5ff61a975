// The plots as Node.js asks for them, to write them to files.
import { counted } from '../../wording.js';
import type { OfferedPlot, Payload } from '../shared/data.js';
import { type Choice, choose, type Figure, fullName } from './drawing/figure.js';
import { drawSvg, figureSvg } from './drawing/svg.js';
import { dispersionFigures } from './plots/dispersion.js';
import { geneFigure } from './plots/gene-counts.js';
import { chosenGenesHeatmap } from './plots/gene-heatmap.js';
import { overviewFigures, setFigure } from './plots/gene-sets.js';
import { qualityFigures } from './plots/quality.js';
import { resultFigures, sampleFigures } from './plots/sections.js';
import { usageFigure } from './plots/usage.js';

const WIDTH = 640;
const WIDE = 1100;
const PANEL_WIDTH = 360;
/** Of the gene sets, and of the genes whose usage changes. */
const LEADING = [0, 1, 2];

function offer(
  figure: Figure,
  comparison?: string,
  svgOf = (width: number | undefined, choice: Choice): string =>
    figureSvg(figure, width ?? (figure.isWide ? WIDE : WIDTH), choice),
): OfferedPlot {
  return {
    name: fullName(figure, comparison),
    kind: fullName(figure),
    comparison,
    title: figure.title,
    settings: (figure.controls ?? []).map(({ key, options }) => ({ key, options })),
    draw(width, wanted = new Map()) {
      const { choice, controls } = choose(figure, (key) => wanted.get(key));
      const isMet = controls.every(
        ({ key, options }) => (wanted.get(key) ?? options[choice[key]]) === options[choice[key]],
      );
      return isMet ? svgOf(width, choice) : undefined;
    },
  };
}

/** A plot of each gene's counts, in a grid that is about square. */
function offerPanel(payload: Payload, rows: readonly number[]): OfferedPlot {
  const figures = rows.map((row) => geneFigure(payload, row, 0));
  const columns = Math.ceil(Math.sqrt(rows.length));
  const title = `Counts of ${counted(rows.length, 'chosen gene')}`;
  const whole = { ...figures[0], name: 'genes', instance: undefined, title };
  return offer(whole, undefined, (width, choice) => {
    const each = width ? Math.max(PANEL_WIDTH / 2, Math.floor(width / columns)) : PANEL_WIDTH;
    const drawings = figures.map((figure) => ({
      ...figure.draw(each, choice),
      title: figure.title,
    }));
    return drawSvg(
      { title, about: `${whole.caption} No effect is removed.` },
      drawings,
      each,
      columns,
    );
  });
}

export function offerPlots(payload: Payload, genes?: readonly number[]): OfferedPlot[] {
  if (genes) return [offer(chosenGenesHeatmap(payload, genes)), offerPanel(payload, genes)];
  const { data } = payload;
  const general = [...qualityFigures(data), ...sampleFigures(payload), ...dispersionFigures(data)];
  return [
    ...general.map((figure) => offer(figure)),
    ...data.contrasts.flatMap((contrast) =>
      [
        ...resultFigures(payload, contrast),
        ...overviewFigures(contrast),
        ...LEADING.flatMap((set) => setFigure(contrast, set) ?? []),
        ...LEADING.flatMap((gene) => usageFigure(data.samples, contrast, gene) ?? []),
      ].map((figure) => offer(figure, contrast.name)),
    ),
  ];
}
