import { invalidOption, isAllocationFailure, TallyseqError, type Warning } from '../../errors.js';
import { positionsByKey } from '../../lists-by-key.js';
import { textList } from '../../option-kinds.js';
import type { CountFileKind } from '../../tables/layouts.js';
import { grouped } from '../../wording.js';
import { annotateBlock } from '../annotate.js';
import { type Block, toCountMatrix } from '../block.js';
import type { CountMatrix } from '../count-matrix.js';
import { openGeneTable } from '../gene-table.js';
import { columnsOf, rememberReading } from '../select.js';
import {
  completeLengths,
  countsFromAbundance,
  raiseZeroLengths,
  withAverageLengths,
} from './average-lengths.js';
import { divideByOverdispersion } from './bootstraps.js';
import { type CountFile, readCountFile } from './count-file.js';
import { annotateFeatures, checkHasGenes } from './features.js';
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
  /** @internal Lines that say which column was taken as what. */
  readonly columns: readonly string[];
}

/** Files of one layout share a line. */
function describeColumns(files: readonly CountFile[]): string[] {
  return [...positionsByKey(files.map(({ columns }) => columns))].flatMap(
    ([columns, [first, ...others]]) => {
      const more = others.length > 0 ? ` and ${grouped(others.length)} more` : '';
      return columns ? `${files[first].file}${more}: ${columns}.` : [];
    },
  );
}

/** All that makes one sample's values depend on the other samples. */
function settleLengths(
  joined: Block,
  wasSummed: boolean,
  { countsFromAbundance: method = 'no' }: ReadCountsOptions,
  warnings: Warning[],
): Block {
  const complete = completeLengths(joined, wasSummed);
  const block = method === 'no' ? complete : countsFromAbundance(complete, method);
  raiseZeroLengths(block, warnings);
  return block;
}

/** Estimates that come with lengths have not been corrected for them. */
function remainingDoubt({ doubt, lengths, averageLengths }: Block): Block['doubt'] {
  const isSettled = (lengths ?? averageLengths) !== undefined;
  return doubt?.code === 'FRACTIONAL_COUNTS' && isSettled ? undefined : doubt;
}

async function assemble(
  paths: readonly string[],
  options: ReadCountsOptions,
): Promise<ReadCountsResult> {
  const warnings: Warning[] = [];
  const reader = new GeneLevelReader(options, warnings);
  const files: CountFile[] = [];
  const found = findCountFiles(paths);
  const parts = options.cells === undefined ? found.map((path) => [path]) : [found];
  for (const part of parts) files.push(await reader.read(part));
  const transcripts = reader.summer?.finish(warnings);
  checkFilesTogether(files, options, warnings);
  const names = nameSamples(files, options);
  const said = (code: string): Warning | undefined => warnings.find((each) => each.code === code);
  let joined: Block = {
    ...joinBlocks(
      files.map(({ file, block }, at) => ({ file, block: { ...block, sampleNames: names[at] } })),
      warnings,
    ),
    doubt: options.assumeCounts
      ? undefined
      : (said('LOOKS_NORMALIZED') ?? said('FRACTIONAL_COUNTS')),
  };
  if (options.averageLengths !== undefined) {
    if (transcripts && !joined.averageLengths) {
      throw invalidOption(
        "Without abundances, transcripts' lengths cannot be averaged to genes. Leave out " +
          "--average-lengths, or give the quantifier's own files.",
      );
    }
    const { encoding, decimal, signal } = options;
    const table = await readCountFile(
      options.averageLengths,
      { encoding, decimal, signal },
      warnings,
    );
    const headings = files.flatMap(({ block }) => block.sampleNames);
    joined = withAverageLengths(joined, headings, table, warnings);
  }
  const {
    asFeatures,
    keepTranscripts,
    useBootstraps,
    countsFromAbundance: method = 'no',
  } = options;
  if (asFeatures) checkHasGenes(files[0].file, joined);
  if (useBootstraps && (asFeatures ?? keepTranscripts) && method === 'no')
    joined = await divideByOverdispersion(joined, files, options, warnings);
  const facts = await reader.geneFacts(false);
  const table = await openGeneTable(options);
  const described = table?.factsFor(
    asFeatures ? [...new Set(joined.genes.gene_id.map(String))] : joined.geneIds,
  );
  const annotate = asFeatures ? annotateFeatures : annotateBlock;
  warnings.push(...(table?.warnings ?? []), ...(described?.warnings ?? []));
  const finish = (samples: Block, notes: Warning[]): CountMatrix => {
    const settled = settleLengths(samples, transcripts !== undefined, options, notes);
    const block = { ...settled, doubt: remainingDoubt(settled) };
    const sources = [facts, described].filter((each) => each !== undefined);
    return toCountMatrix(sources.reduce<Block>((so, each) => annotate(so, each, notes), block));
  };
  const matrix = finish(joined, warnings);
  if (joined.averageLengths) {
    rememberReading(matrix, (columns) => finish(columnsOf(joined, columns), []));
  }
  // Counts that have average lengths are estimates.
  const answered = [
    (matrix.averageLengths ?? 'overdispersion' in matrix.genes) && 'FRACTIONAL_COUNTS',
    options.assumeCounts && 'LOOKS_NORMALIZED',
  ];
  return {
    matrix,
    sources: files.map(({ file, kind, strand }, at) => ({
      file,
      kind,
      samples: names[at],
      ...(strand !== undefined && { strand }),
    })),
    ...(transcripts && { transcripts }),
    columns: [
      describeColumns(files),
      reader.summer?.map.columns ?? [],
      described?.columns ?? [],
    ].flat(),
    warnings: warnings.filter(({ code }) => !answered.includes(code)),
  };
}

/**
 * Reads one table of counts, or joins several by gene ID. It recognises the output of
 * featureCounts, `tallyseq count`, htseq-count, DEXSeq, STAR, Salmon, kallisto, RSEM and HOMER, GCT, h5ad, folders of cells,
 * plain tables wide or long, and whatever `writeMatrix` wrote. Transcripts are summed to genes as
 * by tximport.
 */
export async function readCounts(
  files: string | readonly string[],
  options: ReadCountsOptions = {},
): Promise<ReadCountsResult> {
  const paths = typeof files === 'string' ? [files] : files;
  if (!textList.accepts(paths) || paths.length === 0) {
    throw invalidOption('Give the path of a file of counts, or a list of such paths.');
  }
  try {
    return await assemble(paths, checkReadCountsOptions(options));
  } catch (cause) {
    if (!isAllocationFailure(cause)) throw cause;
    const message = 'There is not enough memory for the counts. Allow more, or read fewer samples.';
    throw new TallyseqError('OUT_OF_MEMORY', message, { cause });
  }
}
