// Puts molecules in the place of reads, and splits them by cell.
import { fromNameLines } from '../../annotation/native.js';
import { invalidOption, type Warning } from '../../errors.js';
import { positionsByKey } from '../../lists-by-key.js';
import { sum } from '../../math/moments.js';
import { CountMatrix } from '../../matrix/count-matrix.js';
import { labelsOf } from '../../matrix/gene-matrix.js';
import { allocateValues, sampleView } from '../../matrix/storage.js';
import { excerpt } from '../../wording.js';
import type { Consumer, CountingSetup } from '../consumer.js';
import { warningsAbout } from '../file-facts.js';
import type { NativeFile } from '../native.js';
import { type CountResult, LABEL_STATUSES, type SampleSummary } from '../result.js';
import { variantsOf } from '../variants.js';
import { joinCells } from './cell-matrix.js';
import { checkLabels, emptySamples, labelWarnings } from './label-checks.js';
import { type Entries, type NativeMatrix, type NativeMolecules, WHOLE_SHARE } from './native.js';
import { hasCells, hasUmis, umiMethodOf } from './options.js';
import { judgeUmis } from './umi-checks.js';

interface FileMolecules extends NativeMolecules {
  readonly variant: number;
  /** How many the file has in the table and the summary. */
  readonly columns: number;
}

/** The statuses, and then the sum of the reads' shares. */
const TALLIES = LABEL_STATUSES.length + 1;

let countingsSoFar = 0;

function readsIn({ tallies }: NativeMolecules, column: number): number {
  return tallies[(column + 1) * TALLIES - 1] / WHOLE_SHARE;
}

/** Cells are added up to one column of the table. Read groups have one each. */
function addToTable(
  { columnStarts, rows, counts }: Entries,
  stride: number,
  table: Float64Array,
): void {
  for (let column = 0, at = 0; at < rows.length; column++) {
    for (const end = columnStarts[column + 1]; at < end; at++)
      table[column * stride + rows[at]] += counts[at];
  }
}

export class MoleculeCounting implements Consumer<NativeMolecules> {
  readonly name = 'molecules';
  /** Countings that share a pass must not share a library. */
  private readonly id = countingsSoFar++;
  /** For each file, all the files of its library. */
  private readonly lanes: number[][] = [];
  private readonly variantsAsked: number[];
  private readonly files: FileMolecules[] = [];

  constructor(private readonly setup: CountingSetup) {
    const { files, sampleNames = files, poolsLanes } = setup.run;
    const libraries = files.map((_, file) => (poolsLanes ? sampleNames[file] : file));
    for (const lanes of positionsByKey(libraries).values()) {
      for (const file of lanes) this.lanes[file] = lanes;
    }
    for (const file of files.keys())
      this.checkLanesAgree(file, (lane) => variantsOf(setup.options, lane).length);
    this.variantsAsked = files.map(() => 0);
  }

  optionsFor(file: number): object {
    const { options, reference } = this.setup;
    return {
      umi: { tag: options.umiTag, separator: options.umiFromName },
      cell: { tag: options.cellTag, separator: options.cellFromName },
      method: umiMethodOf(options) ?? 'none',
      barcodes: reference.barcodes?.lines,
      barcodeColumns: reference.barcodes?.groupOf,
      counting: String(this.id),
      byReadGroup: options.byReadGroup ?? false,
      library: [this.id, this.lanes[file][0], this.variantsAsked[file]++].join(),
      lanes: this.lanes[file].length,
    };
  }

  accept(
    result: NativeMolecules,
    file: NativeFile,
    kept: { variant: number; columns: number },
  ): void {
    if (file.records > 0) checkLabels(this.setup, file.file, result, readsIn(result, 0));
    this.files[file.file] = { ...result, ...kept };
  }

  /** Lanes are pooled variant by variant, so all must keep the same one. */
  private checkLanesAgree(file: number, traitOf: (lane: number) => number): void {
    const [first] = this.lanes[file];
    if (traitOf(file) === traitOf(first)) return;
    const { files, sampleNames = files } = this.setup.run;
    throw invalidOption(
      `${files[first]} and ${files[file]} are lanes of ${excerpt(sampleNames[file])}, but differ in strandedness or layout, ` +
        'so their molecules cannot be counted together. Check that they are of one library, and give -s 0, 1 or 2.',
    );
  }

  private matrixOf(file: number): NativeMatrix | undefined {
    const lanes = this.lanes[file];
    return file === lanes[0]
      ? lanes.map((lane) => this.files[lane].matrix).find(Boolean)
      : undefined;
  }

  private summaryOf(
    ofReads: SampleSummary,
    file: number,
    column: number,
    molecules: number,
  ): SampleSummary {
    const { options } = this.setup;
    const canHappen = [hasCells(options), hasUmis(options), options.barcodes !== undefined];
    const lost = LABEL_STATUSES.map(
      (status, at) => [status, this.files[file].tallies[column * TALLIES + at]] as const,
    ).filter((_, at) => canHappen[at]);
    const assigned = ofReads.assigned - sum(lost.map(([, count]) => count));
    const reads = sum(this.lanes[file].map((lane) => readsIn(this.files[lane], column)));
    return {
      ...ofReads,
      assigned,
      statuses: { ...ofReads.statuses, Assigned: assigned, ...Object.fromEntries(lost) },
      ...(hasUmis(options) && {
        molecules,
        readsPerMolecule: molecules > 0 ? reads / molecules : NaN,
      }),
    };
  }

  finish(ofReads: CountResult): Partial<CountResult> {
    const { run, options, reference } = this.setup;
    const { geneIds } = ofReads.matrix;
    const counts = allocateValues(geneIds.length * ofReads.summary.length);
    const summary: SampleSummary[] = [];
    const warnings: Warning[] = [...(reference.barcodes?.warnings ?? [])];
    const isByCell = hasCells(options);
    for (const [file, { columns }] of this.files.entries()) {
      this.checkLanesAgree(file, (lane) => this.files[lane].variant);
      const matrix = this.matrixOf(file);
      const first = summary.length;
      if (matrix)
        addToTable(matrix, isByCell ? 0 : geneIds.length, counts.subarray(first * geneIds.length));
      for (let column = 0; column < columns; column++) {
        const molecules = sum(sampleView(counts, geneIds.length, first + column));
        summary.push(this.summaryOf(ofReads.summary[first + column], file, column, molecules));
      }
      const own = summary.slice(first);
      const findings = [
        ...labelWarnings(own, this.setup),
        ...(matrix && hasUmis(options) ? judgeUmis(matrix, own, geneIds, options) : []),
      ];
      warnings.push(...warningsAbout(run.files[file], findings));
    }
    const matrix = new CountMatrix({ ...labelsOf(ofReads.matrix), counts });
    if (!isByCell) return { matrix, summary, warnings };
    const libraries = this.files.splice(0).map(({ matrix, cells }) => ({
      matrix: matrix as NativeMatrix,
      names: reference.barcodes?.names ?? fromNameLines(cells),
    }));
    const cells = joinCells(libraries, ofReads, run, warnings);
    return { matrix, summary, cells, warnings: [...warnings, ...emptySamples(reference, cells)] };
  }
}
