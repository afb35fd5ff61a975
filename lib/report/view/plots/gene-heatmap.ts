// Heatmaps of any genes, from their counts, with the samples in their groups.
import { mean, variance } from '../../../math/moments.js';
import { counted, grouped } from '../../../wording.js';
import { Call, type ContrastData, type Payload } from '../../shared/data.js';
import { bySignificance, leadingRows } from '../../shared/ranking.js';
import { describeComparison, geneLabel } from '../../shared/wording.js';
import type { Choice, Control, Drawing, Figure } from '../drawing/figure.js';
import { divergingScale, drawHeatmap } from './heatmap.js';
import { colourControl, describeSample, inGroupOrder, MANY_SAMPLES } from './sample-axis.js';

const GENE_COUNTS = [20, 40, 100, 200];
const VALUES = ['z-score', 'log2 difference'];
const CAPTION =
  "The values are log2(normalized count + 1), less the gene's mean, and for a z-score over its standard deviation.";

export function logCounts({ data, countsOf }: Payload, row: number): number[] {
  return countsOf(row).map((count, sample) =>
    Math.log2(count / data.samples.sizeFactors[sample] + 1),
  );
}

function departures(logs: readonly number[], isScaled: boolean): number[] {
  const centre = mean(logs);
  const centred = logs.map((value) => value - centre);
  const deviation = Math.sqrt(variance(logs));
  return isScaled && deviation > 1e-9 ? centred.map((value) => value / deviation) : centred;
}

function controlsOf({ data }: Payload, variable: number): Control[] {
  return [
    { ...colourControl(data.samples, variable), key: 'group', label: 'Group' },
    { key: 'values', label: 'Values', options: VALUES },
  ];
}

function drawGenes(
  payload: Payload,
  rows: readonly number[],
  width: number,
  choice: Choice,
): Drawing {
  const { samples, genes } = payload.data;
  const rowNames = rows.map((row) => geneLabel(genes, row));
  const values = rows.map((row) => departures(logCounts(payload, row), choice.values === 0));
  const kind = VALUES[choice.values];
  return drawHeatmap(
    {
      ...{ samples, rowNames, values, genes: rows },
      sampleTree: { merges: [], order: inGroupOrder(samples, choice.group) },
      rowTree: { merges: [], order: [...rows.keys()] },
      rowHeight: Math.max(9, Math.min(22, 440 / rows.length)),
      scale: divergingScale(`${kind} of normalized counts`, values),
      describe: (row, sample) => [
        rowNames[row],
        ...describeSample(samples, sample),
        `${kind}: ${values[row][sample].toFixed(2)}`,
      ],
    },
    width,
  );
}

export function chosenGenesHeatmap(payload: Payload, rows: readonly number[]): Figure {
  return {
    name: 'heatmap',
    title: `Expression of ${counted(rows.length, 'chosen gene')}`,
    about: () => 'No effect is removed.',
    caption: CAPTION,
    isWide: payload.data.samples.names.length > MANY_SAMPLES,
    controls: controlsOf(payload, 0),
    draw: (width, choice) => drawGenes(payload, rows, width, choice),
  };
}

/** There is none if no gene is significant. */
export function significantHeatmaps(payload: Payload, contrast: ContrastData): Figure[] {
  const { calls } = contrast;
  const significant = calls.filter((call) => call !== Call.None).length;
  if (significant === 0) return [];
  const share = ({ genes }: Choice): string =>
    GENE_COUNTS[genes] < significant
      ? `The leading ${GENE_COUNTS[genes]} of ${grouped(significant)}`
      : counted(significant, 'gene');
  const figure: Figure = {
    name: 'significant-genes',
    title: 'Significant genes',
    about: (choice) => `${describeComparison(contrast)} ${share(choice)}, with no effect removed.`,
    caption: `${CAPTION} Since the genes were chosen for differing, a clean pattern is no further evidence.`,
    isWide: payload.data.samples.names.length > MANY_SAMPLES,
    controls: [
      { key: 'genes', label: 'Genes', options: GENE_COUNTS.map(String), initial: 1 },
      ...controlsOf(payload, contrast.variable),
    ],
    draw(width, choice) {
      const order = bySignificance(contrast);
      const rows = leadingRows(contrast, GENE_COUNTS[choice.genes]).sort(
        (a, b) => calls[a] - calls[b] || order(a, b),
      );
      return drawGenes(payload, rows, width, choice);
    },
  };
  return [figure];
}
