import { invalidOption, throwIfAborted } from '../errors.js';
import { AtomicOutputs } from '../io/atomic-outputs.js';
import { checkFolder, checkInput, checkOutputs } from '../io/paths.js';
import { defaultThreads } from '../parallel/default-threads.js';
import { checkCombination, checkRunOptions } from './check-options.js';
import type { Companion, CountingSetup } from './consumer.js';
import { Counting } from './counting.js';
import { runJob } from './job.js';
import { addon, type NativeProfile } from './native.js';
import type { CountingOptions, RunOptions } from './options.js';
import { readReportPaths } from './read-reports.js';
import { checkReferencePaths, readReferences } from './references.js';
import type { CountResult } from './result.js';

/** Further files to write, which then appear together with the read reports or not at all. */
export interface PassOutputs {
  readonly paths: readonly string[];
  /** Gives work to do beside the first counting. */
  accompany?(setup: CountingSetup): Companion;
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

/** Reads the files once, and fills every counting. Each option has passed its declaration. */
export async function runPass(
  run: RunOptions,
  countingOptions: readonly CountingOptions[],
  furtherOutputs?: PassOutputs,
): Promise<PassResult> {
  checkRunOptions(run);
  for (const options of countingOptions) checkCombination(options, run.files.length);
  if (furtherOutputs?.accompany && countingOptions[0].exonBins)
    throw invalidOption(
      "QC needs the counts of genes. Count the bins beside them, with --also '-o bins.txt --exon-bins'.",
    );
  const { signal, ignoreMissingEof, encoding, threads = defaultThreads() } = run;
  throwIfAborted(signal);
  const totalBytes = checkPaths(run, countingOptions, furtherOutputs?.paths ?? []);

  return AtomicOutputs.run({ signal, guard: addon() }, async (outputs) => {
    const reading = { threads, signal, ignoreMissingEof, encoding };
    const references = await readReferences(countingOptions, reading);
    const setups = countingOptions.map((options, at) => ({
      run,
      options: options.exonBins ? { ...options, multiOverlap: true } : options,
      reference: references[at],
      outputs,
    }));
    const companion = furtherOutputs?.accompany?.(setups[0]);
    const countings = setups.map(
      (setup, at) => new Counting(setup, at === 0 ? companion?.consumers : []),
    );
    const clients = [...countings, ...(companion ? [companion.client] : [])];
    const { maxMemory = companion?.maxMemory } = run;
    const job = runJob({ ...run, threads, maxMemory }, clients, totalBytes);
    try {
      // The first thread builds the index before the others can start, so a core is free for this.
      if (threads > 1) for (const counting of countings) counting.prepareLengths();
    } finally {
      await job;
    }
    const profile = await job;
    const results: CountResult[] = [];
    for (const counting of countings) results.push(await counting.finish());
    await furtherOutputs?.write(results, outputs);
    return { results, profile };
  });
}
