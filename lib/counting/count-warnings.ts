import { invalidInput, type Warning } from '../errors.js';
import { grouped, percent } from '../wording.js';
import { nameOfFile } from '../io/paths.js';
import { type FileFacts, type Finding, warningsAbout } from './file-facts.js';
import { contigFindings } from './lost-contigs.js';
import { explainLowAssignment, FEWEST_TO_JUDGE } from './low-assignment.js';
import { hasUmis } from './molecules/options.js';
import type { CountingOptions } from './options.js';
import type { SampleSummary } from './result.js';
import { FEWEST_FOR_CONFIDENCE, STRAND_NAMES } from './strandedness.js';

/** Files cut to a region or filtered by quality always have a few reads without their mate. */
const NOTABLE_ORPHAN_SHARE = 0.2;
const RENAME_MATES =
  'If mates are named differently (x.1 and x.2), rename them or, if the file has each pair together, use --donotsort.';

function* layoutFindings({
  options,
  summaries: [{ layout, unit }],
}: FileFacts): Generator<Finding> {
  if (layout === 'single') {
    if (!options.paired) return;
    yield [
      'notice',
      'SINGLE_END_DETECTED',
      'it is single-end, so its reads were counted despite -p.',
    ];
  } else if (unit === 'reads') {
    yield [
      'warning',
      'PAIRS_COUNTED_AS_READS',
      '-p without --countReadPairs counts each mate as a read, as featureCounts 2.0.8 does. ' +
        (hasUmis(options)
          ? 'A UMI with an error then has two reads, and more often passes for a molecule. '
          : 'Before 2.0.2, -p counted fragments, so these counts are about twice those. ') +
        'Add --countReadPairs to count fragments.',
    ];
  } else if (!options.paired) {
    yield ['notice', 'PAIRED_END_DETECTED', 'it is paired-end, so its fragments were counted.'];
  }
}

function* strandFindings({ setting, summaries: [summary] }: FileFacts): Generator<Finding> {
  const evidence = summary.strandEvidence;
  if (!evidence) return;
  const { informativeReads, forwardFraction, reverseFraction, strand, confident } = evidence;
  const shares =
    `of ${grouped(informativeReads)} informative reads, ${percent(forwardFraction)} fit -s 1 ` +
    `and ${percent(reverseFraction)} fit -s 2`;
  const verdict = `${STRAND_NAMES[strand]} (-s ${strand})`;
  if (setting === 'auto' && confident) {
    yield ['notice', 'STRAND_INFERRED', `it is ${verdict}: ${shares}.`];
  } else if (setting === 'auto') {
    const why =
      informativeReads < FEWEST_FOR_CONFIDENCE
        ? 'those are few'
        : 'that fits neither a stranded nor an unstranded library';
    yield [
      'warning',
      'STRAND_UNCERTAIN',
      `the evidence on strandedness is weak: ${shares}, and ${why}. It is taken as ${verdict}. ` +
        'Check the library protocol, and give -s yourself.',
    ];
  } else if (isContradicted(summary)) {
    yield [
      'warning',
      'STRAND_CONTRADICTED',
      `it was counted as ${STRAND_NAMES[summary.strand]} (-s ${summary.strand}), but looks ` +
        `${verdict}: ${shares}. Check the library protocol, or use -s auto.`,
    ];
  }
}

/** Even unclear evidence contradicts a strand that most of the reads do not have. */
function isContradicted({ strand, strandEvidence: evidence }: SampleSummary): boolean {
  if (!evidence || evidence.strand === strand) return false;
  const fitting = [1, evidence.forwardFraction, evidence.reverseFraction][strand];
  return (
    evidence.confident || (evidence.informativeReads >= FEWEST_FOR_CONFIDENCE && fitting < 0.5)
  );
}

function* recordFindings({ options, file, result, summaries }: FileFacts): Generator<Finding> {
  if (file.records === 0) {
    yield ['warning', 'NO_READS', 'it holds no reads, so its counts are zero. Check the aligner.'];
  }
  if (file.lackedEndMarker) {
    yield [
      'warning',
      'MISSING_END_MARKER',
      'it lacks its end-of-file mark or last line break. If it was cut short, its counts are too low.',
    ];
  }
  if (file.missingReference !== undefined && (options.readReport ?? 'CORE') !== 'CORE') {
    const place =
      file.missingReference && ` (its header names ${JSON.stringify(file.missingReference)})`;
    yield [
      'warning',
      'CRAM_REFERENCE_MISSING',
      'its report has no bases or qualities, which take the reference to decode. Give ' +
        `--cram-reference the FASTA that it was written with${place}.`,
    ];
  }
  if (file.lengthMismatches > 0) {
    yield [
      'warning',
      'CIGAR_LENGTH_MISMATCH',
      `in ${grouped(file.lengthMismatches)} records the CIGAR and the sequence differ in length, ` +
        'which no aligner writes. They were counted by their CIGAR. Check how the file was made.',
    ];
  }
  if (result.falsePairs > 0) {
    yield [
      'warning',
      'NEIGHBOURS_NOT_MATES',
      `--donotsort joined ${grouped(result.falsePairs)} pairs of records that are not mates, so ` +
        'these counts are unreliable. Leave out --donotsort: mates are found in any order.',
    ];
  }
  if (result.orphans > file.pairedRecords * NOTABLE_ORPHAN_SHARE) {
    yield [
      'warning',
      'MATES_NOT_FOUND',
      `${percent(result.orphans / file.pairedRecords)} of its paired reads have no mate with the ` +
        `same name and matching positions, and each was counted as a fragment. ${RENAME_MATES}`,
    ];
  }
  const ungrouped = summaries.find(({ readGroup }) => readGroup === null);
  if (ungrouped) {
    yield [
      'warning',
      'READS_WITHOUT_GROUP',
      `${grouped(ungrouped.total)} ${ungrouped.unit} have no read group that the header lists. ` +
        `featureCounts drops them; here they are the column ${ungrouped.sample}.`,
    ];
  }
}

/** The peers' defaults suit most files. This says why they would miscount this one, if they would. */
function misfitOfDefaults({
  options,
  file,
  result,
  summaries: [summary],
}: FileFacts): string | undefined {
  const isMany = (count: number, least: number): boolean =>
    count >= Math.max(FEWEST_TO_JUDGE, least);
  // A file that was filtered to its first reads has no mates either, but nothing counts twice.
  const splitPairs = Math.min(result.secondOrphans, result.orphans - result.secondOrphans);
  if (!options.countReadPairs && isMany(2 * splitPairs, file.pairedRecords / 2)) {
    return (
      'most of its first and second reads have no mate with the same name and matching positions, so each pair would count twice. ' +
      `${RENAME_MATES} To count each read as a fragment all the same, add --countReadPairs.`
    );
  }
  if (options.mode && options.strand === undefined && isContradicted(summary)) {
    const fitting = percent(summary.strandEvidence?.forwardFraction ?? 0);
    return (
      `only ${fitting} of its informative reads fit -s 1, the default of --mode, and the rest would be lost. ` +
      "Give -s auto, or -s 1 for htseq-count's default."
    );
  }
  return undefined;
}

/** Throws instead if the counts are wrong because of a default. */
export function fileWarnings(facts: FileFacts): Warning[] {
  const { file } = facts.summaries[0];
  const misfit = misfitOfDefaults(facts);
  if (misfit) throw invalidInput(`${nameOfFile(file)}: ${misfit}`);
  const findings = [
    ...layoutFindings(facts),
    ...strandFindings(facts),
    ...recordFindings(facts),
    ...contigFindings(facts),
  ];
  const lowAssignment = explainLowAssignment(facts, isContradicted(facts.summaries[0]));
  if (lowAssignment) findings.push(['warning', 'LOW_ASSIGNMENT', lowAssignment]);
  return warningsAbout(file, findings);
}

/** What shows only when the files are compared. */
export function batchWarnings(
  options: CountingOptions,
  summaries: readonly SampleSummary[],
): Warning[] {
  if (![options.strand].flat().includes('auto')) return [];
  const groups = STRAND_NAMES.flatMap((name, strand) => {
    const matching = summaries.filter((summary) => summary.strand === strand);
    const [first, ...others] = new Set(matching.map(({ file }) => nameOfFile(file)));
    const more = others.length > 0 ? ` and ${others.length} more` : '';
    return matching.length > 0 ? [`${name}: ${first}${more}`] : [];
  });
  if (groups.length < 2) return [];
  const message =
    `The samples disagree on strandedness (${groups.join('; ')}). Counts from different kinds of ` +
    'library are not directly comparable: check that they belong together.';
  return [{ code: 'STRAND_DISAGREEMENT', level: 'warning', message }];
}
