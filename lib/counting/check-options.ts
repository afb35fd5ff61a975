import { invalidOption } from '../errors.js';
import { STANDARD_STREAM } from '../io/paths.js';
import { describeOption } from '../option-checks.js';
import { text, textList } from '../option-kinds.js';
import { checkLabelOptions } from './molecules/options.js';
import {
  ANNOTATION_OPTIONS,
  COUNTING_OPTIONS,
  type CountingOptions,
  type RunOptions,
} from './options.js';
import { filterOf } from './variants.js';

export type OptionName = keyof CountingOptions;

/** htseq-count has nothing like these. */
const FEATURECOUNTS_ONLY: readonly OptionName[] = [
  'donotsort',
  'splitOnly',
  'nonSplitOnly',
  'requireBothEnds',
  'excludeChimeras',
  'checkFragmentLength',
  'largestOverlap',
  'minOverlap',
  'fracOverlap',
  'fracOverlapFeature',
  'nonOverlap',
  'nonOverlapFeature',
  'readShiftSize',
  'readExtension5',
  'readExtension3',
  'read2pos',
  'maxMOp',
];

/** A flag that is off asks for nothing. */
export function givenOptions(options: CountingOptions, names: readonly OptionName[]): OptionName[] {
  return names.filter((name) => options[name] !== undefined && options[name] !== false);
}

function firstGiven(options: CountingOptions, names: readonly OptionName[]): string | undefined {
  const name = givenOptions(options, names).at(0);
  return name && describeOption(name, COUNTING_OPTIONS[name]);
}

export function checkRunOptions(run: RunOptions): void {
  const { files, sampleNames } = run as Record<keyof RunOptions, unknown>;
  if (!Array.isArray(files) || files.length === 0 || !files.every((file) => text.accepts(file))) {
    throw invalidOption('files must list the paths of one or more SAM, BAM or CRAM files.');
  }
  if (files.filter((file) => file === STANDARD_STREAM).length > 1) {
    throw invalidOption('Standard input (-) can be read only once. List it once.');
  }
  if (
    sampleNames !== undefined &&
    !(textList.accepts(sampleNames) && sampleNames.length === files.length)
  ) {
    throw invalidOption(`sampleNames must list a name for each of the ${files.length} files.`);
  }
}

/** Checks what involves more than one option. Each has passed its own declaration already. */
export function checkCombination(options: CountingOptions, fileCount: number): void {
  const { annotation, strand } = options;
  const { minFragmentLength, maxFragmentLength } = filterOf(options);
  if (annotation === undefined) {
    throw invalidOption('-a (annotation) is missing. Give a GTF, GFF3, SAF or BED file.');
  }
  const forFiles = firstGiven(options, Object.keys(ANNOTATION_OPTIONS) as OptionName[]);
  if (typeof annotation !== 'string' && forFiles) {
    throw invalidOption(
      `${forFiles} cannot change an annotation that is already parsed. Give it to readAnnotation.`,
    );
  }
  if (typeof strand === 'object' && strand.length !== fileCount) {
    throw invalidOption(
      `-s (strand) lists ${strand.length} values for ${fileCount} files. ` +
        'Give one value for all, or one for each.',
    );
  }
  if (options.splitOnly && options.nonSplitOnly) {
    throw invalidOption('--splitOnly and --nonSplitOnly exclude each other. Give only one.');
  }
  if (options.checkFragmentLength && minFragmentLength > maxFragmentLength) {
    throw invalidOption(
      `-d (${minFragmentLength}) is above -D (${maxFragmentLength}), so -P would leave out ` +
        'every pair. Give a -d that is at most -D.',
    );
  }
  checkLabelOptions(options);
  const againstBins = firstGiven(options, [
    'perFeature',
    'mode',
    'largestOverlap',
    'junctions',
    'extraAttributes',
  ]);
  if (options.exonBins && againstBins)
    throw invalidOption(
      `${againstBins} does not go with exon bins. Leave it out, or give it to a table of its own with --also.`,
    );
  const foreign = firstGiven(options, FEATURECOUNTS_ONLY);
  if (options.mode && foreign) {
    throw invalidOption(
      `${foreign} has no meaning under the htseq-count rules of --mode. Leave out one of the two.`,
    );
  }
}
