import { tmpdir } from 'node:os';

import type { Alias } from '../annotation/aliases.js';
import type { Annotation } from '../annotation/annotation.js';
import { throwIfAborted } from '../errors.js';
import { AtomicOutputs } from '../io/atomic-outputs.js';
import { checkFolder, checkInput, checkOutputs } from '../io/paths.js';
import { defaultThreads } from '../parallel/default-threads.js';
import { checkCombination, checkRunOptions } from './check-options.js';
import { Counting, type Sample } from './counting.js';
import {
  addon,
  type NativeAnnotation,
  type NativeProfile,
  type NativeRequest,
  runJob,
  toNameLines,
} from './native.js';
import type { CountingOptions, RunOptions } from './options.js';
import { nameOfFile, readReportPaths } from './read-reports.js';
import { checkReferencePaths, readReferences } from './references.js';
import type { CountResult } from './result.js';

const DEFAULT_MAX_MEMORY = 512 * 2 ** 20;

/** Further files to write, which then appear together with the read reports or not at all. */
export interface PassOutputs {
  readonly paths: readonly string[];
  write(results: readonly CountResult[], outputs: AtomicOutputs): Promise<void>;
}

export interface PassResult {
  readonly results: CountResult[];
  readonly profile: NativeProfile;
}

/** Checks every path before the long work starts. Returns the size of the alignments, if known. */
function checkPaths(
  run: RunOptions,
  countings: readonly CountingOptions[],
  outputPaths: readonly string[],
): number | undefined {
  const references = checkReferencePaths(countings);
  if (run.cramReference !== undefined) references.push(checkInput(run.cramReference));
  const alignments = run.files.map(checkInput);
  const reports = countings.flatMap((counting) => readReportPaths(run.files, counting) ?? []);
  checkOutputs([...outputPaths, ...reports], [...references, ...alignments]);
  if (run.tmpDir !== undefined) checkFolder(run.tmpDir, '--tmpDir');
  const total = alignments.reduce((sum, { size }) => sum + (size ?? NaN), 0);
  return Number.isNaN(total) ? undefined : total;
}

function toNativeAnnotation(annotation: Annotation, withGeneIds: boolean): NativeAnnotation {
  return {
    featureCount: annotation.features.gene.length,
    features: annotation.features,
    geneCount: annotation.geneIds.length,
    contigNames: toNameLines(annotation.contigNames),
    geneIds: toNameLines(withGeneIds ? annotation.geneIds : []),
  };
}

function toNativeAliases(aliases: readonly Alias[]): NativeRequest['aliasSets'][number] {
  // In featureCounts the last line about a name holds; in the addon, the first.
  const latestFirst = aliases.toReversed();
  return {
    inAnnotation: toNameLines(latestFirst.map(([inAnnotation]) => inAnnotation)),
    inReads: toNameLines(latestFirst.map(([, inReads]) => inReads)),
  };
}

function requestOf(
  run: RunOptions,
  threads: number,
  countings: readonly Counting[],
): NativeRequest {
  const annotations = [...new Set(countings.map(({ reference }) => reference.annotation))];
  const aliasSets = [...new Set(countings.map(({ reference }) => reference.aliases))];
  const reportsReads = countings.some((counting) => counting.reportsReads);
  return {
    annotations: annotations.map((annotation) => toNativeAnnotation(annotation, reportsReads)),
    aliasSets: aliasSets.map(toNativeAliases),
    files: run.files.map((path, file) => ({
      path,
      label: nameOfFile(path),
      countings: countings.flatMap((counting) =>
        counting.requestsFor(file).map((request) => ({
          ...request,
          annotation: annotations.indexOf(counting.reference.annotation),
          aliases: aliasSets.indexOf(counting.reference.aliases),
        })),
      ),
    })),
    threads,
    maxWaitingBytes: run.maxMemory ?? DEFAULT_MAX_MEMORY,
    ignoreMissingEof: run.ignoreMissingEof ?? false,
    cramReference: run.cramReference ?? '',
    temporaryDirectory: run.tmpDir ?? tmpdir(),
  };
}

function countFiles(
  run: RunOptions,
  request: NativeRequest,
  countings: readonly Counting[],
  totalBytes: number | undefined,
): Promise<NativeProfile> {
  const { onProgress, signal } = run;
  const totalFiles = run.files.length;
  let filesDone = 0;
  return runJob(request, {
    signal,
    onFile(result) {
      const pending = [...result.countings];
      for (const counting of countings) counting.accept(result, pending);
      filesDone++;
    },
    onProgress:
      onProgress &&
      ((counted, recordsRead) => {
        const bytesRead = filesDone === totalFiles ? (totalBytes ?? counted) : counted;
        onProgress({ bytesRead, totalBytes, recordsRead, filesDone, totalFiles });
      }),
  });
}

/** Reads the files once, and fills every counting. Each option has passed its declaration. */
export async function runPass(
  run: RunOptions,
  countingOptions: readonly CountingOptions[],
  furtherOutputs?: PassOutputs,
): Promise<PassResult> {
  checkRunOptions(run);
  for (const options of countingOptions) checkCombination(options, run.files.length);
  const { signal, ignoreMissingEof, encoding, threads = defaultThreads() } = run;
  throwIfAborted(signal);
  const totalBytes = checkPaths(run, countingOptions, furtherOutputs?.paths ?? []);
  const samples = run.files.map((file, at): Sample => ({
    file,
    name: run.sampleNames?.[at] ?? nameOfFile(file),
  }));

  return AtomicOutputs.run({ signal, guard: addon() }, async (outputs) => {
    const reading = { threads, signal, ignoreMissingEof, encoding };
    const references = await readReferences(countingOptions, reading);
    const countings = countingOptions.map(
      (options, at) => new Counting(options, references[at], samples, outputs),
    );
    const job = countFiles(run, requestOf(run, threads, countings), countings, totalBytes);
    try {
      // The first thread builds the index before the others can start, so a core is free for this.
      if (threads > 1) for (const counting of countings) counting.prepareLengths();
    } finally {
      await job;
    }
    const profile = await job;
    const results: CountResult[] = [];
    for (const counting of countings) results.push(await counting.finish(signal));
    await furtherOutputs?.write(results, outputs);
    return { results, profile };
  });
}
