// A sample without any count has no profile. In a plot it would take the first component for itself,
// and squeeze the others into a corner.
import type { Design } from '../../design/design.js';
import { sampleTotals } from '../../explore/display-values.js';
import type { SampleFlag } from '../../explore/flags/flag.js';
import { flagSmallLibraries } from '../../explore/flags/libraries.js';
import { denseMatrix } from '../../math/dense-matrix.js';
import { selectSamples } from '../../matrix/select.js';
import type { ReportInput } from '../input.js';

/** For colouring plots. It may have lost its full rank, so nothing is fitted with it. */
function rowsOf(design: Design, kept: readonly number[]): Design {
  const pick = <Item>(items: readonly Item[]): Item[] => kept.map((row) => items[row]);
  const { rows, columns, data } = design.modelMatrix;
  const variables = design.variables.map((variable) => {
    if (variable.kind === 'covariate') return { ...variable, values: pick(variable.values) };
    const labels = pick(variable.levelOfSample).map((level) => variable.levels[level]);
    const levels = variable.levels.filter((level) => labels.includes(level));
    return { ...variable, levels, levelOfSample: labels.map((label) => levels.indexOf(label)) };
  });
  const modelMatrix = denseMatrix(kept.length, columns, (row, at) => data[at * rows + kept[row]]);
  return { ...design, sampleNames: pick(design.sampleNames), variables, modelMatrix };
}

/** The input without its empty samples, and a flag for each of those. */
export function withoutEmptySamples(input: ReportInput): {
  input: ReportInput;
  flags: SampleFlag[];
} {
  const { counts, design, summary, transformed } = input;
  const totals = sampleTotals(counts);
  const kept = [...totals.keys()].filter((sample) => totals[sample] > 0);
  if (kept.length === 0 || kept.length === totals.length) return { input, flags: [] };
  const flags = flagSmallLibraries(counts.sampleNames, totals)
    .filter(({ value }) => value === 0)
    .map((flag) => ({ ...flag, message: `${flag.message} The plots do not show it.` }));
  return {
    input: {
      ...input,
      counts: selectSamples(counts, kept),
      design: design && rowsOf(design, kept),
      summary: summary?.filter((_, sample) => totals[sample] > 0),
      transformed: transformed && selectSamples(transformed, kept),
    },
    flags,
  };
}
