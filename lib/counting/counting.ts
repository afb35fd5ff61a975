import { rowLengths } from '../annotation/lengths.js';
import { TallyseqError, type Warning } from '../errors.js';
import type { AtomicOutputs } from '../io/atomic-outputs.js';
import { CountMatrix } from '../matrix/count-matrix.js';
import { handOver } from '../matrix/storage.js';
import { ContigMatches } from './contig-matches.js';
import { batchWarnings, fileWarnings } from './count-warnings.js';
import type * as Junctions from './junctions/junction-table.js';
import {
  fromNameLines,
  type NativeCounting,
  type NativeCountingResult,
  type NativeFileResult,
} from './native.js';
import type { CountingOptions } from './options.js';
import { readReportPaths } from './read-reports.js';
import type { Reference } from './references.js';
import {
  type CountResult,
  type SampleSummary,
  type Status,
  STATUSES,
  summaryRowsOf,
} from './result.js';
import { judgeStrand } from './strandedness.js';
import { countsFragments, strandSettingOf, type Variant, variantsOf } from './variants.js';

export interface Sample {
  readonly file: string;
  readonly name: string;
}

interface Column {
  readonly summary: SampleSummary;
  readonly counts: Float64Array;
}

interface FileOutcome {
  readonly columns: readonly Column[];
  readonly warnings: readonly Warning[];
  readonly junctions: Junctions.FileJunctions | undefined;
}

const NO_READ_GROUP = 'no_read_group';

/** One counting of all the files: what to ask of the addon, and the result made of its answers. */
export class Counting {
  private readonly variants: (readonly Variant[])[];
  private readonly reportPaths: string[] | undefined;
  private readonly reportDrafts: string[][] = [];
  private readonly outcomes: (FileOutcome | undefined)[];
  private readonly contigs: ContigMatches;
  private readonly level: CountResult['level'];
  private readonly rowCount: number;
  /** Filled as files finish. Absent when read groups leave the number of columns open. */
  private counts: Float64Array | undefined;
  private cachedLengths: Float64Array | undefined;

  constructor(
    private readonly options: CountingOptions,
    readonly reference: Reference,
    private readonly samples: readonly Sample[],
    private readonly outputs: AtomicOutputs,
  ) {
    const { annotation } = reference;
    this.variants = samples.map((_, file) => variantsOf(options, file));
    this.reportPaths = readReportPaths(
      samples.map(({ file }) => file),
      options,
    );
    this.outcomes = samples.map(() => undefined);
    this.contigs = new ContigMatches(annotation.contigNames);
    this.level = options.perFeature ? 'feature' : 'gene';
    this.rowCount = (options.perFeature ? annotation.features.gene : annotation.geneIds).length;
  }

  /** Gene lengths take a tenth of a second, so an idle core may as well find them early. */
  prepareLengths(): void {
    if (this.level === 'gene') this.lengths();
  }

  private lengths(): Float64Array {
    return (this.cachedLengths ??= rowLengths(this.reference.annotation, this.level));
  }

  get reportsReads(): boolean {
    return this.reportPaths !== undefined;
  }

  /** Call it once for each file, since it creates the drafts of the reports. */
  requestsFor(file: number): Omit<NativeCounting, 'annotation' | 'aliases'>[] {
    const format = this.options.readReport;
    const finalPath = this.reportPaths?.[file];
    const variants = this.variants[file];
    if (!format || finalPath === undefined) return variants.map(({ native }) => native);
    const drafts = variants.map(() => this.outputs.reserve(finalPath));
    this.reportDrafts[file] = drafts;
    return variants.map(({ native }, at) => ({
      ...native,
      report: { format, path: drafts[at], finalPath },
    }));
  }

  /** Takes its own results from the front of `pending`, and keeps the variant that fits the file. */
  accept(file: NativeFileResult, pending: NativeCountingResult[]): void {
    const variants = this.variants[file.file];
    const results = pending.splice(0, variants.length);
    const setting = strandSettingOf(this.options, file.file);
    const evidence = judgeStrand(results[0].senseReads, results[0].antisenseReads);
    const strand = setting === 'auto' ? evidence.strand : (setting ?? 0);
    const layout = file.pairedRecords > 0 ? 'paired' : 'single';
    const chosen = variants.findIndex(
      (variant) => variant.strand === strand && (variant.layout ?? layout) === layout,
    );
    const result = results[chosen];
    for (const [at, draft] of this.reportDrafts.at(file.file)?.entries() ?? []) {
      if (at !== chosen) this.outputs.drop(draft);
    }

    const columns = this.columnsOf(file, result, {
      file: this.samples[file.file].file,
      layout,
      unit: layout === 'paired' && countsFragments(this.options) ? 'fragments' : 'reads',
      strand,
      ...(setting !== undefined && { strandEvidence: evidence }),
    });
    this.contigs.add(file.contigNames, result.contigTargets);
    const warnings = fileWarnings({
      options: this.options,
      annotation: this.reference.annotation,
      setting,
      file,
      result,
      summaries: columns.map(({ summary }) => summary),
    });
    const junctions = {
      contigNames: file.contigNames,
      result: { junctions: result.junctions, contigTargets: result.contigTargets },
      columnCount: columns.length,
    };
    this.outcomes[file.file] = {
      columns,
      warnings,
      junctions: this.options.junctions ? junctions : undefined,
    };
  }

  private columnsOf(
    file: NativeFileResult,
    result: NativeCountingResult,
    common: Pick<SampleSummary, 'file' | 'layout' | 'unit' | 'strand' | 'strandEvidence'>,
  ): Column[] {
    const { name } = this.samples[file.file];
    const summarise = (column: number, sample: string): SampleSummary => {
      const values = result.summary.subarray(column * STATUSES.length).subarray(0, STATUSES.length);
      const statuses = Object.fromEntries(STATUSES.map((status, at) => [status, values[at]]));
      const total = values.reduce((sum, value) => sum + value, 0);
      return {
        sample,
        ...common,
        total,
        assigned: values[0],
        statuses: statuses as Record<Status, number>,
      };
    };
    if (!this.options.byReadGroup) {
      const files = this.samples.length;
      this.counts ??= files === 1 ? result.counts : new Float64Array(this.rowCount * files);
      const counts = this.counts.subarray(file.file * this.rowCount).subarray(0, this.rowCount);
      if (files > 1) counts.set(result.counts);
      return [{ summary: summarise(0, name), counts }];
    }
    return [...fromNameLines(file.readGroups), null]
      .map((readGroup, column) => ({
        summary: { ...summarise(column, `${name}:${readGroup ?? NO_READ_GROUP}`), readGroup },
        counts: result.counts.subarray(column * this.rowCount, (column + 1) * this.rowCount),
      }))
      .filter(({ summary }) => summary.readGroup !== null || summary.total > 0);
  }

  private matrixOf(columns: readonly Column[]): CountMatrix {
    const { annotation } = this.reference;
    const { geneIds, features } = annotation;
    const counts = this.counts ?? new Float64Array(this.rowCount * columns.length);
    if (!this.counts)
      columns.forEach((column, at) => {
        counts.set(column.counts, at * this.rowCount);
      });
    const rowIds = this.level === 'gene' ? geneIds : new Array<string>(this.rowCount);
    if (rowIds !== geneIds)
      features.gene.forEach((gene, at) => ((rowIds as string[])[at] = geneIds[gene]));
    return new CountMatrix({
      geneIds: rowIds === geneIds ? geneIds : Object.freeze(rowIds),
      sampleNames: columns.map(({ summary }) => summary.sample),
      counts: handOver(counts),
      lengths: handOver(this.lengths()),
    });
  }

  private junctionsOf(
    outcomes: readonly FileOutcome[],
    signal: AbortSignal | undefined,
  ): ReturnType<typeof Junctions.tabulateJunctions> {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- keeps start-up short
    const { tabulateJunctions } = require('./junctions/junction-table.js') as typeof Junctions;
    const files = outcomes.flatMap(({ junctions }) => junctions ?? []);
    return tabulateJunctions(files, this.reference.annotation, this.options.genome, signal);
  }

  /** Once every file has been accepted. */
  async finish(signal: AbortSignal | undefined): Promise<CountResult> {
    const { options, reference, samples } = this;
    const outcomes = this.outcomes.filter((outcome) => outcome !== undefined);
    if (outcomes.length < samples.length) {
      throw new TallyseqError('OUT_OF_MEMORY', 'A result was lost for lack of memory. Allow more.');
    }
    const columns = outcomes.flatMap((outcome) => outcome.columns);
    const summary = columns.map((column) => column.summary);
    const junctions = options.junctions ? await this.junctionsOf(outcomes, signal) : undefined;
    return {
      matrix: this.matrixOf(columns),
      summary,
      warnings: [
        ...reference.annotation.warnings,
        ...reference.warnings,
        ...outcomes.flatMap((outcome) => outcome.warnings),
        ...batchWarnings(options, summary),
        ...(junctions?.warnings ?? []),
      ],
      annotation: reference.annotation,
      level: this.level,
      summaryRows: summaryRowsOf(options),
      unmatchedContigs: this.contigs.unmatched(),
      ...(junctions && { junctions: junctions.rows }),
      ...(this.reportPaths && { readReports: this.reportPaths }),
    };
  }
}
