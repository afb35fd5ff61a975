// Where one set's genes lie in the ranking of all genes.
import { BARCODE_POSITIONS, type EnrichmentData } from '../../shared/data.js';
import { setLabel } from '../../shared/wording.js';
import { BLUE, INK, RULE, VERMILION } from '../drawing/colours.js';
import type { Figure } from '../drawing/figure.js';
import { createFrame, scaleFromZero, scaleOf } from '../drawing/frame.js';
import { lineLayer } from '../drawing/layers.js';
import { boxShape, lineShape } from '../drawing/shapes.js';
import { textShape } from '../drawing/text.js';

/** The density of the set's genes along the ranking, with tricube weights, where 1 is even. */
function enrichmentCurve(positions: readonly number[]): { x: number[]; y: number[] } {
  const x = Array.from({ length: 101 }, (_, at) => (at / 100) * BARCODE_POSITIONS);
  const everywhere = Array.from({ length: BARCODE_POSITIONS }, (_, at) => at);
  const near = (centre: number, places: readonly number[]): number =>
    places.reduce(
      (total, at) =>
        total +
        Math.max(0, 1 - Math.abs((at + 0.5 - centre) / (0.2 * BARCODE_POSITIONS)) ** 3) ** 3,
      0,
    ) / places.length;
  return { x, y: x.map((centre) => near(centre, positions) / near(centre, everywhere)) };
}

export function barcodeFigure({ sets, profile }: EnrichmentData, index: number): Figure {
  const set = sets[index];
  const { runningSum } = set;
  // GSEA's plot has the genes that are up on the left, and limma's has them on the right.
  const [leftName, rightName] = runningSum ? ['Up', 'Down'] : ['Down', 'Up'];
  return {
    name: 'barcode',
    instance: String(index + 1),
    title: runningSum ? 'Running sum and barcode' : 'Barcode plot',
    caption: runningSum
      ? "All tested genes are ranked from the most up to the most down, and each bar is one of the set's. The sum rises at those and falls at the others. Its furthest point from zero is the enrichment score."
      : "All tested genes are ranked from the most down to the most up, and each bar is one of the set's. The curve shows where they crowd: 1 is what chance would give.",
    draw(width) {
      const curve = runningSum ?? enrichmentCurve(set.positions);
      const x = { name: '', min: 0, max: BARCODE_POSITIONS, step: Infinity };
      const y = runningSum
        ? scaleOf('Running sum', curve.y)
        : scaleFromZero('Enrichment', [...curve.y, 1.5]);
      const frame = createFrame({
        width,
        x,
        y,
        height: 170,
        legends: [{ title: setLabel(set), entries: [] }],
        margins: { bottom: 104 },
      });
      const [left, base] = frame.at(0, y.min);
      const step = frame.area.width / profile.length;
      const band = (runningSum ? profile.toReversed() : profile).map((statistic, at) =>
        boxShape(
          { x: left + at * step, y: base + 62, width: step + 0.4, height: 12 },
          Math.abs(statistic) < Math.SQRT2 ? RULE : statistic < 0 ? BLUE : VERMILION,
        ),
      );
      const bars = [...new Set(set.positions)].map((position) => {
        const [at] = frame.at(runningSum ? BARCODE_POSITIONS - position - 0.5 : position + 0.5, 0);
        return lineShape(
          [
            [at, base + 8],
            [at, base + 58],
          ],
          INK,
          set.size > 200 ? 0.4 : 0.9,
        );
      });
      const ends = [
        textShape(leftName, left, base + 88),
        textShape(rightName, left + frame.area.width, base + 88, { align: 'right' }),
      ];
      return frame.finish(
        [lineLayer(curve, INK)],
        [frame.level(runningSum ? 0 : 1), ...band, ...bars, ...ends],
      );
    },
  };
}
