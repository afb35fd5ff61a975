import type { Alias } from '../annotation/aliases.js';
import { rowLengths } from '../annotation/lengths.js';
import { fromNameLines } from '../annotation/native.js';
import { TallyseqError, type Warning } from '../errors.js';
import { nameOfFile } from '../io/paths.js';
import { CountMatrix } from '../matrix/count-matrix.js';
import { handOver } from '../matrix/storage.js';
import type { Consumer, CountingSetup } from './consumer.js';
import { ContigMatches } from './contig-matches.js';
import { batchWarnings, fileWarnings } from './count-warnings.js';
import type { NativeCounts } from './file-facts.js';
import { idleOptions } from './idle-options.js';
import type { JobClient, Route } from './job.js';
import { junctionConsumer } from './junctions/consumer.js';
import { moleculeConsumer } from './molecules/consumer.js';
import type { NativeFile, RouteResult } from './native.js';
import { reportConsumer } from './read-reports.js';
import { allAliases } from './references.js';
import {
  type CountResult,
  type SampleSummary,
  type Status,
  STATUSES,
  summaryRowsOf,
} from './result.js';
import { judgeStrand, type NativeStrand, strandOptionsFor } from './strandedness.js';
import { countsFragments, strandSettingOf, variantsOf } from './variants.js';

interface Column {
  readonly summary: SampleSummary;
  readonly counts: Float64Array;
}

interface FileOutcome {
  readonly columns: readonly Column[];
  readonly warnings: readonly Warning[];
}

/** Each takes part if the options ask for it. */
const FURTHER_CONSUMERS = [moleculeConsumer, junctionConsumer, reportConsumer];
const NO_READ_GROUP = 'no_read_group';

/** One counting of all the files: what to ask of the addon, and the result made of its answers. */
export class Counting implements JobClient {
  private readonly consumers: readonly Consumer[];
  private readonly outcomes: (FileOutcome | undefined)[];
  private readonly contigs: ContigMatches;
  private readonly aliases: readonly Alias[];
  private readonly level: CountResult['level'];
  private readonly rowCount: number;
  /** Filled as files finish. Absent when read groups leave the number of columns open. */
  private counts: Float64Array | undefined;
  private cachedLengths: Float64Array | undefined;

  constructor(
    private readonly setup: CountingSetup,
    guests: readonly Consumer[] = [],
  ) {
    const { run, options, reference } = setup;
    const { annotation } = reference;
    this.consumers = [
      ...FURTHER_CONSUMERS.flatMap<Consumer>((start) => start(setup) ?? []),
      ...guests,
    ];
    this.outcomes = run.files.map(() => undefined);
    this.contigs = new ContigMatches(annotation.contigNames, reference.aliases);
    this.aliases = allAliases(reference);
    this.level = options.perFeature ? 'feature' : 'gene';
    this.rowCount = (options.perFeature ? annotation.features.gene : annotation.geneIds).length;
  }

  /** Gene lengths take a tenth of a second, so an idle core may as well find them early. */
  prepareLengths(): void {
    if (this.level === 'gene') this.lengths();
  }

  private lengths(): Float64Array {
    return (this.cachedLengths ??= rowLengths(this.setup.reference.annotation, this.level));
  }

  /** One for each variant. The first also gathers any strand evidence. */
  routesFor(file: number): Route[] {
    const { options, reference } = this.setup;
    return variantsOf(options, file).map(({ rules, layout }, at) => ({
      annotation: reference.annotation,
      aliases: this.aliases,
      namesGenes: this.consumers.some(({ namesGenes }) => namesGenes),
      rules,
      onlyIfSingleEnd: layout === 'single',
      consumers: {
        counts: { byReadGroup: options.byReadGroup ?? false },
        strand: at === 0 ? strandOptionsFor(strandSettingOf(options, file)) : undefined,
        ...Object.fromEntries(this.consumers.map((each) => [each.name, each.optionsFor(file)])),
      },
    }));
  }

  /** Keeps the variant that fits the file. */
  accept(file: NativeFile, results: readonly RouteResult[]): void {
    const { run, options, reference } = this.setup;
    const setting = strandSettingOf(options, file.file);
    const seen = results[0].strand as NativeStrand | undefined;
    const strandEvidence = seen && judgeStrand(seen.sense, seen.antisense);
    const strand = (setting === 'auto' ? strandEvidence?.strand : setting) ?? 0;
    const layout = file.pairedRecords > 0 ? 'paired' : 'single';
    const variant = variantsOf(options, file.file).findIndex(
      (each) => each.strand === strand && (each.layout ?? layout) === layout,
    );
    const result = results[variant].counts as NativeCounts;

    const columns = this.columnsOf(file, result, {
      file: run.files[file.file],
      layout,
      unit: layout === 'paired' && countsFragments(options) ? 'fragments' : 'reads',
      strand,
      ...(strandEvidence && { strandEvidence }),
    });
    this.contigs.add(file.contigNames, result.contigTargets);
    const { annotation } = reference;
    const summaries = columns.map(({ summary }) => summary);
    const warnings = fileWarnings({ options, annotation, setting, file, result, summaries });
    this.outcomes[file.file] = { columns, warnings };
    const kept = { variant, columns: columns.length };
    for (const each of this.consumers)
      each.accept(results[variant][each.name] as object, file, kept);
  }

  private columnsOf(
    file: NativeFile,
    result: NativeCounts,
    common: Pick<SampleSummary, 'file' | 'layout' | 'unit' | 'strand' | 'strandEvidence'>,
  ): Column[] {
    const { run, options } = this.setup;
    const name = run.sampleNames?.[file.file] ?? nameOfFile(common.file);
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
    if (!options.byReadGroup) {
      const files = run.files.length;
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
    const { geneIds, features } = this.setup.reference.annotation;
    const counts = this.counts ?? new Float64Array(this.rowCount * columns.length);
    if (!this.counts) {
      for (const [at, column] of columns.entries()) counts.set(column.counts, at * this.rowCount);
    }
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

  /** Once every file has been accepted. */
  async finish(): Promise<CountResult> {
    const { options, reference } = this.setup;
    const outcomes = this.outcomes.filter((outcome) => outcome !== undefined);
    if (outcomes.length < this.outcomes.length) {
      throw new TallyseqError('OUT_OF_MEMORY', 'A result was lost for lack of memory. Allow more.');
    }
    const columns = outcomes.flatMap((outcome) => outcome.columns);
    const summary = columns.map((column) => column.summary);
    let result: CountResult = {
      matrix: this.matrixOf(columns),
      summary,
      warnings: [
        ...reference.annotation.warnings,
        ...reference.warnings,
        ...this.contigs.unappliedAliases(options.aliases),
        ...idleOptions(options, reference.annotation, summary),
        ...outcomes.flatMap((outcome) => outcome.warnings),
        ...batchWarnings(options, summary),
      ],
      annotation: reference.annotation,
      level: this.level,
      summaryRows: summaryRowsOf(options),
      unmatchedContigs: this.contigs.unmatched(),
    };
    for (const consumer of this.consumers) {
      const added = await consumer.finish(result);
      result = { ...result, ...added, warnings: result.warnings.concat(added.warnings ?? []) };
    }
    return result;
  }
}
