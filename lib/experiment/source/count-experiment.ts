// Counts the samples of an experiment, except those that an earlier run counted in the same way.
import type { Annotation } from '../../annotation/annotation.js';
import { withOrganelleAliases } from '../../annotation/contig-names.js';
import { type ExonBins, exonBins } from '../../annotation/exon-bins.js';
import { readWithKeptIndex } from '../../annotation/index-file/kept-index.js';
import { SELECTION_OPTIONS } from '../../annotation/options.js';
import { readAnnotations } from '../../annotation/read-annotation.js';
import { checkCombination } from '../../counting/check-options.js';
import { batchWarnings } from '../../counting/count-warnings.js';
import { hasUmis } from '../../counting/molecules/options.js';
import type { CountingOptions, Progress, RunOptions } from '../../counting/options.js';
import { runPass } from '../../counting/pass.js';
import type { SampleSummary } from '../../counting/result.js';
import { strandSettingOf } from '../../counting/variants.js';
import { invalidOption, type Warning } from '../../errors.js';
import { checkInput } from '../../io/paths.js';
import { positionsByKey } from '../../lists-by-key.js';
import { sum } from '../../math/moments.js';
import { mapMetadata } from '../../matrix/block.js';
import { CountMatrix } from '../../matrix/count-matrix.js';
import { geneFactsOf } from '../../matrix/gene-facts.js';
import type { MatrixLabels } from '../../matrix/gene-matrix.js';
import { allocateValues } from '../../matrix/storage.js';
import { collapseSamples } from '../../matrix/sum-groups.js';
import { pickOptions } from '../../option-checks.js';
import { without } from '../../option-kinds.js';
import { defaultThreads } from '../../parallel/default-threads.js';
import { countWithQc } from '../../qc/assess-alignments.js';
import { qcNames } from '../../qc/file-names.js';
import { QcPlan } from '../../qc/plan-qc.js';
import type { AlignmentQc } from '../../qc/result.js';
import { sumBySample } from './lanes.js';
import { fingerprint, type ResultCache } from './result-cache.js';

export type ExperimentCounting = CountingOptions & { readonly annotation: string };

export interface CountedExperiment {
  readonly matrix: CountMatrix;
  /** Of exon bins, if usage is to be tested. */
  readonly features?: CountMatrix;
  readonly summary: readonly SampleSummary[];
  /** One for each file. */
  readonly qc?: readonly AlignmentQc[];
  /** The names of the samples that had to be counted. */
  readonly counted: readonly string[];
  readonly warnings: readonly Warning[];
}

interface CountedSample {
  readonly counts: Float64Array;
  readonly bins?: Float64Array;
  readonly summary: SampleSummary;
  readonly qc?: AlignmentQc;
  readonly qcNotices: readonly Warning[];
  readonly warnings: readonly Warning[];
}

type Run = RunOptions & {
  readonly sampleNames: readonly string[];
  readonly qc: boolean;
  readonly usage: boolean;
};

/** What the reads are counted against. */
interface Targets {
  readonly annotation: Annotation;
  readonly bins: ExonBins | undefined;
}

/** Samples are kept after each pass, so a run that is killed loses no more than these. */
const FILES_PER_PASS = 8;

function sorted(options: object): unknown {
  return Object.entries(options)
    .filter(([, value]) => value !== undefined)
    .sort(([one], [other]) => (one < other ? -1 : 1));
}

class Counter {
  private readonly selection;
  private readonly annotationKey: unknown;
  /** Taken before any file is read, so a change during the run is noticed by the next. */
  private readonly sampleKeys: unknown[] = [];
  /** Files that are counted together or not at all, since they may hold the same molecules. */
  readonly libraries: readonly (readonly number[])[];

  constructor(
    private readonly run: Run,
    private readonly options: ExperimentCounting,
    private readonly cache: ResultCache,
  ) {
    const { annotation, annotationFormat, aliases, ...rules } = options;
    this.selection = {
      format: annotationFormat,
      ...pickOptions(options, SELECTION_OPTIONS),
      encoding: run.encoding,
    };
    this.annotationKey = [fingerprint(annotation), sorted(this.selection)];
    const keys = run.files.map((file, at) => [
      fingerprint(file),
      this.annotationKey,
      [aliases, run.cramReference].map((path) => path && fingerprint(path)),
      sorted({
        ...rules,
        strand: strandSettingOf(options, at),
        ignoreMissingEof: run.ignoreMissingEof,
      }),
    ]);
    this.libraries = [
      ...positionsByKey<unknown>(hasUmis(options) ? run.sampleNames : [...keys.keys()]).values(),
    ];
    for (const lanes of this.libraries) {
      for (const lane of lanes)
        this.sampleKeys[lane] = [keys[lane], lanes.map((each) => keys[each])];
    }
  }

  async readAnnotation(): Promise<Annotation> {
    const { threads = defaultThreads(), signal, ignoreMissingEof, qc } = this.run;
    const file = this.options.annotation;
    const wish = { ...this.selection, describesGenes: true, keepsTranscripts: qc };
    const reading = { ...this.selection, threads, signal, ignoreMissingEof };
    // An index also holds the rows that only QC needs, so a fault in those would stop it.
    const [annotation] = await (qc
      ? readWithKeptIndex(file, `${this.cache.fileFor(this.annotationKey)}.tsi`, wish, reading)
      : readAnnotations(file, [wish], reading));
    return withOrganelleAliases(annotation);
  }

  kept(sample: number): CountedSample | undefined {
    const kept = this.cache.get(this.sampleKeys[sample]) as CountedSample | undefined;
    return (this.run.qc && !kept?.qc) || (this.run.usage && !kept?.bins) ? undefined : kept;
  }

  /** `report` is given the progress of this pass alone. */
  async count(
    { annotation, bins }: Targets,
    samples: readonly number[],
    report: (progress: Progress) => void,
  ): Promise<CountedSample[]> {
    const { options } = this;
    const { qc: doesQc, ...run } = this.run;
    const pass = {
      ...run,
      ...without(options, [
        'annotationFormat',
        'featureTypes',
        'geneAttribute',
        'skipMissingAttribute',
      ]),
      annotation,
      files: samples.map((sample) => run.files[sample]),
      sampleNames: samples.map((sample) => run.sampleNames[sample]),
      strand: samples.map((sample) => strandSettingOf(options, sample) ?? 0),
      poolsLanes: true,
      onProgress: report,
    };
    const ofBins = bins ? [{ ...pass, annotation: bins, multiOverlap: true }] : [];
    const { results, qc, notices } = doesQc
      ? await countWithQc(pass, pass, new QcPlan(pass, undefined, {}), ofBins)
      : { ...(await runPass(pass, [pass, ...ofBins])), qc: undefined, notices: [] };
    const { matrix, summary, warnings } = results[0];
    const counted = summary.map((each, at) => ({
      bins: results.at(1)?.matrix.column(at),
      qc: qc?.[at],
      counts: matrix.column(at),
      summary: each,
      qcNotices: notices.filter(({ file }) => file === each.file || file === pass.annotation.file),
      warnings: warnings.filter(
        ({ file, code }) =>
          [each.file, options.aliases, undefined].includes(file) && code !== 'STRAND_DISAGREEMENT',
      ),
    }));
    for (const [at, sample] of samples.entries())
      await this.cache.set(this.sampleKeys[sample], counted[at]);
    return counted;
  }
}

async function countInPasses(
  counter: Counter,
  targets: Targets,
  stale: readonly (readonly number[])[],
  run: Run,
): Promise<Map<number, CountedSample>> {
  const files = stale.flat().map((sample) => run.files[sample]);
  const counted = new Map<number, CountedSample>();
  const totals = {
    totalBytes: sum(files.map((file) => checkInput(file).size ?? 0)),
    totalFiles: files.length,
  };
  let overall: Progress = { bytesRead: 0, recordsRead: 0, filesDone: 0, ...totals };
  for (let next = 0; next < stale.length;) {
    const before = overall;
    const samples: number[] = [];
    while (next < stale.length && samples.length < FILES_PER_PASS) samples.push(...stale[next++]);
    const pass = await counter.count(targets, samples, ({ bytesRead, recordsRead, filesDone }) => {
      overall = {
        ...before,
        bytesRead: before.bytesRead + bytesRead,
        recordsRead: before.recordsRead + recordsRead,
        filesDone: before.filesDone + filesDone,
      };
      run.onProgress?.(overall);
    });
    for (const [at, sample] of samples.entries()) counted.set(sample, pass[at]);
  }
  return counted;
}

/** Files that have the same name in `run.sampleNames` are lanes, and are added up. */
export async function countExperiment(
  run: Run,
  options: ExperimentCounting,
  cache: ResultCache,
): Promise<CountedExperiment> {
  const { files, sampleNames } = run;
  checkCombination({ ...options, exonBins: run.usage }, files.length);
  for (const path of [options.annotation, options.aliases ?? []].flat()) {
    if (checkInput(path).size !== undefined) continue;
    throw invalidOption(
      `${path} is a pipe, but run reads it more than once. Name a file; it may be gzipped.`,
    );
  }
  const counter = new Counter(run, options, cache);
  const annotation = await counter.readAnnotation();
  const { geneIds, lengths, genes, warnings: ofAnnotation } = geneFactsOf(annotation);
  const kept = files.map((_, sample) => counter.kept(sample));
  const stale = counter.libraries.filter((lanes) => lanes.some((lane) => !kept[lane]));
  const bins = run.usage ? exonBins(annotation) : undefined;
  const fresh = await countInPasses(counter, { annotation, bins }, stale, run);
  const samples = kept.map((sample, at) => (fresh.get(at) ?? sample) as CountedSample);

  const matrixOf = (
    key: 'counts' | 'bins',
    rows: Pick<MatrixLabels, 'geneIds' | 'lengths' | 'genes'>,
  ): CountMatrix => {
    const counts = allocateValues(rows.geneIds.length * samples.length);
    for (const [at, sample] of samples.entries())
      counts.set(sample[key] ?? [], at * rows.geneIds.length);
    return collapseSamples(new CountMatrix({ ...rows, sampleNames, counts }), sampleNames);
  };
  const features =
    bins &&
    matrixOf('bins', {
      geneIds: bins.geneIds,
      genes: mapMetadata({ gene_id: geneIds, ...genes }, (cells) =>
        Array.from(bins.geneOfBin, (gene) => cells[gene]),
      ),
    });
  const summary = samples.map((sample, at) => ({
    ...sample.summary,
    sample: sampleNames[at],
    file: files[at],
  }));
  const names = qcNames(files, sampleNames);
  const qc = samples.flatMap((sample, at) =>
    sample.qc ? { ...sample.qc, file: files[at], sample: sampleNames[at], name: names[at] } : [],
  );
  return {
    ...(run.qc && { qc }),
    matrix: matrixOf('counts', { geneIds, lengths, genes }),
    features,
    summary: sumBySample(summary),
    counted: [...new Set(stale.flat().map((sample) => sampleNames[sample]))],
    warnings: [
      ...(bins?.warnings ?? ofAnnotation),
      ...samples.flatMap(({ warnings, qcNotices }) => [...warnings, ...(run.qc ? qcNotices : [])]),
      ...batchWarnings(options, summary),
    ],
  };
}
