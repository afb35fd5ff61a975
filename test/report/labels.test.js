const esbuild = require('esbuild');
const fc = require('fast-check');
const t = require('tap');
const { scratchPath } = require('../support/scratch.js');

// The view is built only as a bundle for the page, which does not export this.
const outfile = scratchPath('labels.cjs');
esbuild.buildSync({
  entryPoints: [require.resolve('../../lib/report/view/drawing/labels.ts')],
  bundle: true,
  format: 'cjs',
  outfile,
});
const { placeLabels } = require(outfile);

function distance({ x, y, width, height }, [across, down]) {
  return Math.hypot(
    Math.max(0, x - across, across - x - width),
    Math.max(0, y - down, down - y - height),
  );
}

t.test('a label is nearest its own point, or has a line to it', async (t) => {
  const point = fc.tuple(fc.integer({ min: 100, max: 300 }), fc.integer({ min: 100, max: 200 }));
  const seen = { plain: 0, led: 0 };
  const property = fc.property(
    fc.uniqueArray(point, { minLength: 20, maxLength: 150, selector: String }),
    (points) => {
      const labels = points
        .slice(0, 20)
        .map((each, item) => ({ text: `Gene${item}`, point: each, radius: 3.5, item }));
      const shapes = placeLabels(labels, { x: 0, y: 0, width: 400, height: 300 }, { points });
      return shapes.every(({ link }, at) => {
        if (!link) return true;
        const own = points[link.item];
        const line = shapes[at + 1]?.type === 'polyline' && shapes[at + 1].shape.points;
        seen[line ? 'led' : 'plain']++;
        if (!line)
          return points.every((other) => distance(link.box, other) >= distance(link.box, own));
        const [start, end] = line.map(([x, y]) => Math.hypot(x - own[0], y - own[1]));
        return start < 4 && end > 15 && distance(link.box, line[1]) < 6;
      });
    },
  );
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 50 }));
  t.ok(seen.plain > 50 && seen.led > 50, JSON.stringify(seen));
});
