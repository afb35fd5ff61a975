// The sample names that may be hidden in the path of a file.

const EXTENSION =
  /\.(bam|sam|cram|sf|h5|tsv|csv|txt|tab|counts?|(genes|isoforms)\.results|f(ast)?q)(\.gz)?$/i;
/** What aligners and the tools after them add to a sample's name. */
const TOOL_SUFFIX = new RegExp(
  '([._-]?(Aligned(\\.sortedByCoord|\\.toTranscriptome)?\\.out|ReadsPerGene\\.out)|' +
    '[._-](((name|pos|coord)[._-]?)?sort(ed)?|srt|(mark|mk|de|rm|no)dups?|marked|aligned|aln|mapped|' +
    'filtered|trimmed|merged|uniq(ue)?|star|hisat2?|accepted_hits|counts?|htseq|featurecounts))$',
  'i',
);

function components(path: string): string[] {
  return path.split(/[/\\]/).filter((part) => !/^\.{0,2}$/.test(part));
}

/** `b/c.bam` and `c.bam` of `a/b/c.bam`, after the whole path in a standard form. */
export function pathTails(path: string): string[] {
  return components(path).map((_, at, parts) => parts.slice(at).join('/'));
}

export function folders(path: string): string[] {
  return components(path).slice(0, -1);
}

/** The file's name as it loses one known ending after another: `s1.sorted`, then `s1`. */
export function stems(path: string): string[] {
  let stem = components(path).at(-1) ?? '';
  const found: string[] = [];
  const isFile = EXTENSION.test(stem) || /\.out$/.test(stem) || stem !== path;
  while (isFile) {
    const shorter = stem.replace(EXTENSION.test(stem) ? EXTENSION : TOOL_SUFFIX, '');
    if (shorter === stem || shorter === '') break;
    found.push((stem = shorter));
  }
  return found;
}

export interface Fragment {
  readonly text: string;
  /** What follows it in the file's name. */
  readonly rest: string;
}

/**
 * The beginnings of a name that end at a separator: `s1` of `s1_subset.bam`. Where R has turned a
 * path's slashes into dots, the name may start after any dot, and in GEO's files after the accession.
 */
export function fragments(path: string): Fragment[] {
  const stem = stems(path).at(-1) ?? components(path).at(-1) ?? '';
  const ends = [...stem.matchAll(/[._ -]|$/g)].map(({ index }) => index);
  const isMangled = stem !== path && /^[\p{L}\p{N}._]+$/u.test(path);
  const precedesName = (at: number): boolean =>
    (isMangled && stem[at] === '.') || /^GSM\d+_$/.test(stem.slice(0, at + 1));
  return [0, ...ends.filter(precedesName).map((at) => at + 1)].flatMap((start) =>
    ends
      .filter((end) => end > start)
      .map((end) => ({ text: stem.slice(start, end), rest: stem.slice(end) }))
      // The 2 of ctrl.2.bam is not a sample's name.
      .filter(({ text }) => start === 0 || /\p{L}/u.test(text)),
  );
}
