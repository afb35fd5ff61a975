// The tables that programs and databases write. A new source is one more entry.

/** A plain heading, a pattern for one, or a place from 0 among the columns that hold anything. */
export type Place = string | RegExp | number;

export interface Layout {
  readonly name: string;
  /** Plain headings that it has all of, or a pattern for its first lines, with tabs between cells. */
  readonly signature: readonly string[] | RegExp;
  readonly hasHeader?: false;
  /** By the name of the role. */
  readonly roles?: Readonly<Partial<Record<string, Place>>>;
  /** By the name of the role, what to remove from its cells. For `sample`, from the headings. */
  readonly clutter?: Readonly<Partial<Record<string, RegExp>>>;
  /** Set if it is not what was asked for: what to give instead. */
  readonly remedy?: string;
}

/** What wrote a file of counts. Later releases may add kinds. */
export type CountFileKind =
  | 'featureCounts'
  | 'htseq-count'
  | 'DEXSeq'
  | 'STAR'
  | 'Salmon'
  | 'kallisto'
  | 'RSEM'
  | 'HOMER'
  | 'GCT'
  | 'junctions'
  | 'table'
  | 'long table'
  | 'JSON'
  | 'h5ad'
  | 'Matrix Market';

export interface CountLayout extends Layout {
  readonly name: CountFileKind;
  /** Of a file of one sample. STAR has a column for each strandedness. */
  readonly counts?: readonly Place[];
  /** Of a table of several: the plain headings of the columns that are of no use. */
  readonly dropped?: RegExp;
  /** The plain headings of the columns that say where a feature is. They are dropped unless features are wanted. */
  readonly places?: RegExp;
  readonly isTranscripts?: boolean;
  readonly isNormalized?: boolean;
  /** Set if the program writes decimals, so that 1.234 is no thousand. */
  readonly hasFractions?: boolean;
}

const TRANSCRIPTS = { isTranscripts: true, hasFractions: true };
const RSEM = { averageLength: 'effectivelength', abundance: 'tpm' };
const HOMER = {
  name: 'HOMER',
  roles: { id: /^transcriptrepeatid/, name: 'annotationdivergence', length: 'length' },
  dropped: /^(chr|start|end|strand|copies)$/,
  hasFractions: true,
  clutter: { name: /\|.*/, sample: /\/?( \([^(]*total\)| reads)$/i },
} as const;

export const COUNT_LAYOUTS: readonly CountLayout[] = [
  {
    name: 'Salmon',
    signature: ['name', 'numreads'],
    roles: { id: 'name', averageLength: 'effectivelength', abundance: 'tpm' },
    counts: ['numreads'],
    ...TRANSCRIPTS,
  },
  {
    name: 'kallisto',
    signature: ['targetid', 'estcounts'],
    roles: { id: 'targetid', averageLength: 'efflength', abundance: 'tpm' },
    counts: ['estcounts'],
    ...TRANSCRIPTS,
  },
  {
    name: 'RSEM',
    signature: ['transcriptid', 'expectedcount'],
    roles: { id: 'transcriptid', gene: 'geneid', ...RSEM },
    counts: ['expectedcount'],
    ...TRANSCRIPTS,
  },
  {
    name: 'RSEM',
    signature: ['geneid', 'expectedcount'],
    roles: { id: 'geneid', ...RSEM },
    counts: ['expectedcount'],
    hasFractions: true,
  },
  {
    // As the Genomic Data Commons gives it out.
    name: 'STAR',
    signature: ['unstranded', 'strandedfirst', 'strandedsecond'],
    roles: { id: 0, name: 'genename', biotype: 'genetype' },
    counts: ['unstranded', 'strandedfirst', 'strandedsecond'],
  },
  {
    name: 'STAR',
    signature: /^(?=[^\t]+(\t\d[^\t\n]*){3}$)[^]*^N_(unmapped|noFeature)\t/my,
    hasHeader: false,
    roles: { id: 0 },
    counts: [1, 2, 3],
  },
  {
    // The same, with a header that someone added.
    name: 'STAR',
    signature: /^[^\t]*\tunstranded(\t[^\t\n]+){2}$/imy,
    roles: { id: 0 },
    counts: [1, 2, 3],
  },
  {
    name: 'DEXSeq',
    signature: /^"?[^\t:]+:"?E?\d{3}"?\t\d+$/my,
    hasHeader: false,
    roles: { id: 0 },
    counts: [1],
    clutter: { id: /"/g },
  },
  {
    name: 'featureCounts',
    signature: /(^|\t)gene ?id\tchr\tstart\tend\tstrand\tlength(\t|$)/im,
    roles: { id: 'geneid', length: 'length' },
    // They list every exon, which makes them most of the file.
    places: /^(chr|start|end|strand)$/,
  },
  {
    name: 'junctions',
    signature: ['primarygene', 'site1location'],
    roles: { id: 'primarygene' },
    dropped: /^(secondarygenes|site2chr|site[12]strand)$/,
    places: /^(site1chr|site[12]location)$/,
  },
  { ...HOMER, signature: /\(cmd=\S*analyzeRepeats(?!.* -(raw|noadj)\b)/, isNormalized: true },
  { ...HOMER, signature: ['copies', 'annotationdivergence'] },
  {
    // The annotation of peaks, with a column for each directory of tags.
    name: 'HOMER',
    signature: ['peakscore', 'distancetotss', 'genetype'],
    roles: { id: /^peakid/, name: 'genename' },
    dropped: /^(?!.*tagcountin)/,
    clutter: { sample: /\/? Tag Count in .*/ },
  },
  {
    // GTEx has the symbols under Description.
    name: 'GCT',
    signature: /^(id\t)?name\tdescription\t/imy,
    roles: { id: 'name', name: 'description' },
    dropped: /^id$/,
  },
];

const ANNOTATION = {
  name: 'an annotation',
  signature: /^([^\t]*\t){3}\d+\t\d+\t[^\t]*\t[+.-]\t[^\t]*\t[^\t]*$/my,
  remedy: 'Give it with -a.',
};

/** What is given for counts by mistake. */
export const NOT_COUNTS: readonly Layout[] = [
  ANNOTATION,
  {
    name: 'the summary of a count',
    signature: /^Status\t.*\nAssigned\t/my,
    remedy: 'Leave out the files that end in .summary.',
  },
  {
    name: 'a table of junctions',
    signature: ['primarygene'],
    remedy: 'Leave out the .jcounts files, or give them to tallyseq usage.',
  },
  ...[
    ['fpkm', 'coverage'],
    ['fpkm', 'cov'],
  ].map((signature) => ({
    name: "StringTie's or Cufflinks' abundances",
    signature,
    remedy: 'Give the gene_count_matrix.csv of prepDE.py.',
  })),
  {
    name: "GEO's description of a series",
    signature: /^\t?!(Series|Sample)_/y,
    remedy: "Give it with --samples, and as counts the series' supplementary files.",
  },
];

export const TRANSCRIPT_MAP_LAYOUTS: readonly Layout[] = [
  ANNOTATION,
  {
    name: 'StringTie',
    signature: ['tid', 'tname', 'geneid'],
    roles: { transcript: 'tname', gene: 'geneid', name: 'genename' },
  },
];

export const SET_LAYOUTS: readonly Layout[] = [
  {
    name: 'Reactome',
    signature: /^[^\t]+\tR-[A-Z]{3}-\d+\thttp/my,
    hasHeader: false,
    roles: { gene: 0, set: 1, description: 3 },
  },
  {
    // The downloads that end in _PE_Pathway.txt and _PE_All_Levels.txt.
    name: 'Reactome',
    signature: /^[^\t]+\tR-[A-Z]{3}-\d+\t[^\t]*\tR-[A-Z]{3}-\d+\thttp/my,
    hasHeader: false,
    roles: { gene: 0, set: 3, description: 5 },
  },
  // LinkDB's files add the link's direction, such as `reverse`.
  ...[
    { signature: /^[a-z]{3,4}:[^\t]+\t(path|md|ko):\w+(\t[a-z]+)?$/my, roles: { gene: 0, set: 1 } },
    { signature: /^(path|md|ko):\w+\t[a-z]{3,4}:[^\t]+(\t[a-z]+)?$/my, roles: { set: 0, gene: 1 } },
  ].map((each) => ({
    ...each,
    name: 'KEGG',
    hasHeader: false as const,
    clutter: { gene: /^[a-z]+:/ },
  })),
  {
    name: 'eggNOG-mapper',
    signature: /^#?query(_name)?\tseed_/m,
    roles: { gene: 0, set: /^(gos|goterms|geneontologyterms)$/ },
  },
  {
    // The GO terms are an optional column, which is found by its values.
    name: 'InterProScan',
    signature: /^[^\t]+\t[\da-f]{32}\t\d+\t/imy,
    hasHeader: false,
    roles: { gene: 0 },
  },
  {
    name: 'Blast2GO',
    signature: /^(Tags\t)?Seq(uence |\. ?)?Name\t/imy,
    roles: { gene: /^seq(uence)?name$/, set: /^(goids(list)?|gos|annotationgoid)$/ },
  },
];
