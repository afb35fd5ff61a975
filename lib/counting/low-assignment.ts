import { fromNameLines } from '../annotation/native.js';
import { sum } from '../math/moments.js';
import { percent } from '../wording.js';
import type { FileFacts } from './file-facts.js';
import type { Status } from './result.js';

/** Even libraries of total RNA, full of introns, usually assign more than this. */
const LOW_SHARE = 0.3;
/** Below this, a share says nothing. */
export const FEWEST_TO_JUDGE = 100;

const FILTER_FLAGS: Partial<Record<Status, string>> = {
  Unassigned_Singleton: '-B',
  Unassigned_MappingQuality: '-Q',
  Unassigned_Chimera: '-C',
  Unassigned_FragmentLength: '-P',
  Unassigned_Duplicate: '--ignoreDup',
  Unassigned_Overlapping_Length: 'the limits on overlap',
};

/** Leaving these out is what the user asked for, and is no sign of trouble. */
const INTENDED: readonly Status[] = [
  'Unassigned_Secondary',
  'Unassigned_NonSplit',
  'Unassigned_Split',
];

function explainNoFeatures(facts: FileFacts, count: number, strandIsWrong: boolean): string {
  const { file, result, annotation, summaries } = facts;
  if (sum(result.readsOnUnknownContigs) > count / 2) {
    const unknown = fromNameLines(file.contigNames).filter((_, at) => result.contigTargets[at] < 0);
    return (
      `overlap no feature, mostly because they lie on contigs that the annotation lacks. ` +
      `The reads have ${unknown.slice(0, 3).join(', ')}; ` +
      `the annotation has ${annotation.contigNames.slice(0, 3).join(', ')}. ` +
      'If only the names differ, pair them with -A'
    );
  }
  if (strandIsWrong && summaries[0].strand !== 0) {
    return 'overlap no feature on their strand, so -s is probably wrong. Use -s auto';
  }
  return (
    'overlap no feature. Check that the annotation is for the genome version that the reads were ' +
    'aligned to, and that -t names the right features'
  );
}

function explainAmbiguity({
  options,
  annotation: { geneAttribute = '', geneIds },
}: FileFacts): string {
  if (options.perFeature) return 'overlap several features, as is usual with -f. Add -O';
  const looksLikeTranscript = /^(ENS[A-Z]*T\d|[NX][MR]_\d|uc\d{3}|FBtr|rna-)/.test(geneIds[0]);
  const cause =
    looksLikeTranscript || /transcript|^(Parent|ID)$|exon/.test(geneAttribute)
      ? `since IDs such as ${geneIds[0]} name transcripts or exons, which overlap each other`
      : `as happens when IDs such as ${geneIds[0]} name transcripts rather than genes`;
  return `overlap several genes, ${cause}. Give -g an attribute that names genes, or add -O`;
}

function explain(facts: FileFacts, status: Status, count: number, strandIsWrong: boolean): string {
  switch (status) {
    case 'Unassigned_NoFeatures':
      return explainNoFeatures(facts, count, strandIsWrong);
    case 'Unassigned_Ambiguity':
      return explainAmbiguity(facts);
    case 'Unassigned_Unmapped':
      return "are unmapped. Check the aligner's log and its genome";
    case 'Unassigned_MultiMapping':
      return 'map to several places, as ribosomal RNA and repeats do. Add -M to count them';
    default:
      return `were left out by ${FILTER_FLAGS[status] ?? status}. Check that option`;
  }
}

/** If few reads were assigned, says so and names the likeliest cause. */
export function explainLowAssignment(facts: FileFacts, strandIsWrong: boolean): string | undefined {
  const { summaries } = facts;
  const totalOf = (status: Status): number =>
    summaries.reduce((total, { statuses }) => total + statuses[status], 0);
  const losses = (Object.keys(summaries[0].statuses) as Status[])
    .filter((status) => status !== 'Assigned' && !INTENDED.includes(status))
    .map((status) => ({ status, count: totalOf(status) }))
    .sort((a, b) => b.count - a.count);
  const assigned = totalOf('Assigned');
  const candidates = losses.reduce((total, { count }) => total + count, assigned);
  if (candidates < FEWEST_TO_JUDGE || assigned >= candidates * LOW_SHARE) return undefined;

  const total = summaries.reduce((all, summary) => all + summary.total, 0);
  const [{ status, count }] = losses;
  return (
    `only ${percent(assigned / total)} of its ${summaries[0].unit} were assigned. ` +
    `${percent(count / total)} ${explain(facts, status, count, strandIsWrong)}.`
  );
}
