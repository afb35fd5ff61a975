// Reads on a contig without genes, beside genes on a contig without reads, suggest two names for one.
import { isOrganelle, plainContigName } from '../annotation/contig-names.js';
import { fromNameLines } from '../annotation/native.js';
import { sum } from '../math/moments.js';
import { counted, excerpt, percent, someNames } from '../wording.js';
import type { FileFacts, Finding } from './file-facts.js';

/** Without a likeness of names, only this share of the reads is enough to suspect it. */
const NOTABLE_SHARE = 0.02;

/** The contigs that were joined though their names differ by more than `chr`, without the user's word. */
function* joinedOrganelles(
  { annotation, result, options }: FileFacts,
  names: readonly string[],
): Generator<Finding> {
  for (const [at, name] of names.entries()) {
    const own = annotation.contigNames[result.contigTargets[at]] as string | undefined;
    if (
      own === undefined ||
      options.aliases ||
      !isOrganelle(name) ||
      name.endsWith(own) ||
      own.endsWith(name)
    )
      continue;
    yield [
      'notice',
      'CONTIGS_JOINED',
      `its contig ${excerpt(name)} was counted as the annotation's ${excerpt(own)}.`,
    ];
  }
}

export function* contigFindings(facts: FileFacts): Generator<Finding> {
  const { annotation, file, result, summaries } = facts;
  const { unknownContigs, readsOnUnknownContigs: reads, contigTargets } = result;
  if (unknownContigs.length === 0 && !annotation.contigAliases?.length) return;
  const names = fromNameLines(file.contigNames);
  yield* joinedOrganelles(facts, names);
  const matched = new Set(contigTargets);
  const withoutReads = annotation.contigNames.filter((_, at) => !matched.has(at));
  if (unknownContigs.length === 0 || withoutReads.length === 0) return;
  const alike = new Map(withoutReads.map((name) => [plainContigName(name), name]));
  const total = sum(summaries.map((summary) => summary.total));
  const lost = Array.from(unknownContigs, (contig, at) => ({
    name: names[contig],
    share: reads[at] / total,
    partner: alike.get(plainContigName(names[contig])),
  })).sort((a, b) => b.share - a.share);
  const paired = lost.filter(({ partner }) => partner !== undefined);
  const [{ name, share, partner = withoutReads[0] }] = [...paired, ...lost];
  if (paired.length === 0 && share < NOTABLE_SHARE) return;
  const others =
    paired.length > 1 ? ` The same holds for ${counted(paired.length - 1, 'other contig')}.` : '';
  const unread = paired.length > 0 ? [partner] : withoutReads;
  yield [
    'warning',
    'CONTIG_NAMES_DIFFER',
    `${excerpt(name)} has ${percent(share)} of its ${summaries[0].unit} but no genes, while the annotation has genes on ` +
      `${someNames(unread)}, which the file lacks. If ${unread.length > 1 ? 'one of those is' : 'that is'} the same contig, give -A a file ` +
      `with ${unread.length > 1 ? 'a line such as' : 'the line'} ${partner},${name}${others && `.${others}`}`,
  ];
}
