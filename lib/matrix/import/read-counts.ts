import { isAllocationFailure, TallyseqError, type Warning } from '../../errors.js';
import { invalidOption } from '../../option-checks.js';
import { textList } from '../../option-kinds.js';
import { annotateBlock } from '../annotate.js';
import { type Block, toCountMatrix } from '../block.js';
import type { CountMatrix } from '../count-matrix.js';
import {
  completeLengths,
  countsFromAbundance,
  raiseZeroLengths,
  withAverageLengths,
} from './average-lengths.js';
import type { CountFileKind } from './column-plan.js';
import { type CountFile, readCountFile } from './count-file.js';
import { checkFilesTogether } from './file-checks.js';
import { findCountFiles } from './find-files.js';
import { GeneLevelReader } from './gene-level-reader.js';
import { joinBlocks } from './join.js';
import { checkReadCountsOptions, type ReadCountsOptions } from './options.js';
import { nameSamples } from './sample-names.js';
import type { TranscriptMatch } from './sum-transcripts.js';

/** One file that was read. */
export interface CountSource {
  readonly file: string;
  readonly kind: CountFileKind;
  /** Its columns of the matrix. */
  readonly samples: readonly string[];
  /** Of STAR's output: the column that was read. 0 is unstranded, 1 forward and 2 reverse. */
  readonly strand?: 0 | 1 | 2;
}

export interface ReadCountsResult {
  readonly matrix: CountMatrix;
  readonly sources: readonly CountSource[];
  /** Set if transcripts were summed to genes. */
  readonly transcripts?: TranscriptMatch;
  readonly warnings: readonly Warning[];
}

async function settleLengths(
  joined: Block,
  headings: readonly string[],
  options: ReadCountsOptions,
  warnings: Warning[],
): Promise<Block> {
  const {
    countsFromAbundance: method = 'no',
    averageLengths: path,
    encoding,
    decimal,
    signal,
  } = options;
  let block = method === 'no' ? joined : countsFromAbundance(joined, method);
  if (path !== undefined) {
    if (method !== 'no') throw invalidOption(`Counts made by ${method} need no --average-lengths.`);
    const lengths = await readCountFile(path, { encoding, decimal, signal }, warnings);
    block = withAverageLengths(block, headings, lengths, warnings);
  }
  raiseZeroLengths(block, warnings);
  return block;
}

async function assemble(
  paths: readonly string[],
  options: ReadCountsOptions,
): Promise<ReadCountsResult> {
  const warnings: Warning[] = [];
  const reader = new GeneLevelReader(options, warnings);
  const files: CountFile[] = [];
  for (const path of findCountFiles(paths)) files.push(await reader.read(path));
  const transcripts = reader.summer?.finish(warnings);
  checkFilesTogether(files, options, warnings);
  const names = nameSamples(files, options);
  const joined = joinBlocks(
    files.map(({ file, block }, at) => ({ file, block: { ...block, sampleNames: names[at] } })),
    warnings,
  );
  completeLengths(joined, transcripts !== undefined);
  if (transcripts && !joined.averageLengths && options.averageLengths !== undefined) {
    throw invalidOption(
      "Without abundances, transcripts' lengths cannot be averaged to genes. Leave out " +
        "--average-lengths, or give the quantifier's own files.",
    );
  }
  const headings = files.flatMap(({ block }) => block.sampleNames);
  const block = await settleLengths(joined, headings, options, warnings);
  const facts = await reader.geneFacts(false);
  return {
    matrix: toCountMatrix(facts ? annotateBlock(block, facts, warnings) : block),
    sources: files.map(({ file, kind, strand }, at) => ({
      file,
      kind,
      samples: names[at],
      ...(strand !== undefined && { strand }),
    })),
    ...(transcripts && { transcripts }),
    // Counts that have average lengths are estimates.
    warnings: warnings.filter(({ code }) => code !== 'FRACTIONAL_COUNTS' || !block.averageLengths),
  };
}

/**
 * Reads one table of counts, or joins several by gene ID. It recognises the output of
 * featureCounts, `tallyseq count`, htseq-count, STAR, Salmon, kallisto and RSEM, plain tables wide
 * or long, and whatever `writeMatrix` wrote. Transcripts are summed to genes as by tximport.
 */
export async function readCounts(
  files: string | readonly string[],
  options: ReadCountsOptions = {},
): Promise<ReadCountsResult> {
  const paths = typeof files === 'string' ? [files] : files;
  if (!textList.accepts(paths) || paths.length === 0) {
    throw invalidOption('Give the path of a file of counts, or a list of such paths.');
  }
  checkReadCountsOptions(options);
  try {
    return await assemble(paths, options);
  } catch (cause) {
    if (!isAllocationFailure(cause)) throw cause;
    const message = 'There is not enough memory for the counts. Allow more, or read fewer samples.';
    throw new TallyseqError('OUT_OF_MEMORY', message, { cause });
  }
}
