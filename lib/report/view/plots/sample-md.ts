// The mean-difference plot of one sample against the rest.
import { sum } from '../../../math/moments.js';
import { spreadOver } from '../../../math/subsets.js';
import { grouped } from '../../../wording.js';
import type { Payload } from '../../shared/data.js';
import { extent, thinCloud } from '../../shared/points.js';
import { GREY } from '../drawing/colours.js';
import type { Figure } from '../drawing/figure.js';
import { createFrame, scaleOf } from '../drawing/frame.js';
import { cloudLayer, describeGene } from '../drawing/layers.js';
import { logCounts } from './gene-heatmap.js';

/** Unpacking more counts would keep the reader waiting. */
const MOST_COUNTS = 1e6;

export function sampleMdFigure(payload: Payload): Figure {
  const { genes, samples } = payload.data;
  const { names, flags } = samples;
  const expressed = [...genes.ids.keys()].filter((row) => genes.means[row] > 0);
  const rows = spreadOver(expressed, Math.ceil(MOST_COUNTS / names.length));
  const share =
    rows.length < expressed.length
      ? `, in ${grouped(rows.length)} of the ${grouped(expressed.length)} genes with reads`
      : '';
  let logs: readonly number[][] | undefined;
  return {
    name: 'md',
    title: 'One sample against the rest (MD plot)',
    about: ({ sample }) => `${names[sample]} against the mean of the others${share}.`,
    caption:
      'After normalization the bulk of the genes should lie around zero. A shifted or bent cloud means that one size factor does not suit the sample.',
    controls: [
      {
        key: 'sample',
        label: 'Sample',
        options: names,
        initial: Math.max(0, flags.findIndex(Boolean)),
      },
    ],
    draw(width, { sample }) {
      logs ??= rows.map((row) => logCounts(payload, row));
      const own = logs.map((values) => values[sample]);
      const rest = logs.map((values, at) => (sum(values) - own[at]) / (names.length - 1));
      const cloud = thinCloud(
        [...rows.keys()],
        (at) => (own[at] + rest[at]) / 2,
        (at) => own[at] - rest[at],
      );
      const frame = createFrame({
        width,
        x: scaleOf('Mean of log2(normalized count + 1)', cloud.x),
        y: scaleOf(
          'log2 difference from the others',
          extent(cloud.y).flatMap((end) => [end, -end]),
        ),
      });
      const points = { ...cloud, rows: cloud.rows.map((at) => rows[at]) };
      return frame.finish(
        [cloudLayer(points, GREY, (row) => describeGene(genes, row))],
        [frame.level(0)],
      );
    },
  };
}
