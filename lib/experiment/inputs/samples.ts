// The options and the loaders of everything that takes a sample sheet and a design.
import { createDesign } from '../../design/create-design.js';
import type { Design, SampleTable } from '../../design/design.js';
import { DESIGN_OPTIONS, SAMPLES_GROUP } from '../../design/options.js';
import { attachSamples } from '../../design/sheet/attach-samples.js';
import { ATTACH_OPTIONS, FILE_OPTION, READ_SHEET_OPTIONS } from '../../design/sheet/options.js';
import { readSampleSheet } from '../../design/sheet/read-sample-sheet.js';
import type { SampleSheet } from '../../design/sheet/sample-sheet.js';
import type { Warning } from '../../errors.js';
import type { CountMatrix } from '../../matrix/count-matrix.js';
import type { ReadCountsResult } from '../../matrix/import/read-counts.js';
import { pickOptions, refuseWithout } from '../../option-checks.js';
import { type Declarations, type OptionsOf, text } from '../../option-kinds.js';
import { type CountInput, describeCounts, loadCounts } from './counts.js';

const { worksheet: samplesWorksheet, encoding, decimal } = READ_SHEET_OPTIONS;

export const SHEET_OPTIONS = {
  samples: {
    flag: '--samples <sheet>',
    kind: text,
    group: SAMPLES_GROUP,
    help: 'The sample sheet: CSV, TSV or xlsx, with a header and a row for each sample or lane.',
  },
  ...ATTACH_OPTIONS,
  // The name `worksheet` is taken by that of the counts.
  samplesWorksheet,
  encoding,
  decimal,
} satisfies Declarations;

export const FORMULA_OPTIONS = {
  design: {
    flag: '--design <formula>',
    kind: text,
    group: SAMPLES_GROUP,
    help: "An R formula over the sheet's columns, in quotes: '~ batch + condition'.",
  },
  ...DESIGN_OPTIONS,
} satisfies Declarations;

export const NEEDS_DESIGN = "--design, such as --design '~ condition'";

type SheetInput = OptionsOf<typeof SHEET_OPTIONS> & { readonly signal?: AbortSignal };

export interface Study {
  /** With the columns of any sheet. */
  readonly matrix: CountMatrix;
  readonly counts: ReadCountsResult;
  /** What was read, for a command's summary. */
  readonly description: readonly string[];
  readonly warnings: readonly Warning[];
}

export async function loadSheet(
  input: SheetInput & OptionsOf<typeof FILE_OPTION>,
): Promise<SampleSheet | undefined> {
  const { samples, samplesWorksheet: worksheet, fileColumn, encoding, decimal, signal } = input;
  const options = { worksheet, fileColumn, encoding, decimal, signal };
  if (samples) return readSampleSheet(samples, options);
  refuseWithout(input, '--samples', { ...ATTACH_OPTIONS, samplesWorksheet });
  return undefined;
}

/** The counts with any sheet attached. The sheet is read first, since the counts take longer. */
export async function loadStudy(input: SheetInput & CountInput): Promise<Study> {
  const sheet = await loadSheet(input);
  const counts = await loadCounts(input);
  const attached = sheet && attachSamples(counts.matrix, sheet, pickOptions(input, ATTACH_OPTIONS));
  return {
    matrix: (attached ?? counts).matrix,
    counts,
    description: [describeCounts(counts), attached?.columns ?? []].flat(),
    warnings: [counts, sheet, attached].flatMap((source) => source?.warnings ?? []),
  };
}

/** The design of a matrix or, before counting, of listSamples(sheet). */
export function designOf(
  samples: SampleTable,
  input: OptionsOf<typeof FORMULA_OPTIONS>,
): Design | undefined {
  if (input.design) return createDesign(input.design, samples, pickOptions(input, DESIGN_OPTIONS));
  refuseWithout(input, NEEDS_DESIGN, DESIGN_OPTIONS);
  return undefined;
}
