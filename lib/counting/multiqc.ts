// MultiQC's custom content. It joins the JSON files that share an id into one section, and cleans
// their sample names as it does those of a .summary; with TSV files it does not (seen in 1.14).
import type { AtomicOutputs } from '../io/atomic-outputs.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import { multiqcLabel } from './labels.js';
import type { SampleSummary } from './result.js';
import { STRAND_NAMES } from './strandedness.js';

const NO_BIOTYPE = 'unknown';
const PERCENTAGE = { min: 0, max: 100, suffix: '%', format: '{:,.1f}' };

const STRANDEDNESS_SECTION = {
  id: 'tallyseq_strandedness',
  section_name: 'Strandedness',
  description: 'compares the strand of uniquely mapped reads with that of the genes under them.',
  plot_type: 'table',
  pconfig: { id: 'tallyseq_strandedness_table', namespace: 'tallyseq' },
  headers: {
    counted_as: { title: 'Counted as', description: 'The setting that was used' },
    inferred: { title: 'Inferred', description: 'The setting that fits the reads' },
    confident: { title: 'Confident', description: 'Whether the evidence is clear' },
    forward_percent: { title: 'Forward', description: 'Reads that -s 1 counts', ...PERCENTAGE },
    reverse_percent: { title: 'Reverse', description: 'Reads that -s 2 counts', ...PERCENTAGE },
    informative_reads: {
      title: 'Informative reads',
      description: 'Reads examined whose genes all lie on one strand',
      format: '{:,.0f}',
    },
  },
};

const BIOTYPES_SECTION = {
  id: 'tallyseq_biotypes',
  section_name: 'Biotypes',
  description: 'sums the counts of the genes of each biotype.',
  plot_type: 'bargraph',
  pconfig: {
    id: 'tallyseq_biotypes_plot',
    title: 'tallyseq: Counts per biotype',
    ylab: 'Counts',
    cpswitch_c_active: false,
  },
};

type Row = Readonly<Record<string, string | number>>;

function strandednessOf({ strand, strandEvidence: evidence }: SampleSummary): Row {
  const counted = { counted_as: STRAND_NAMES[strand] };
  if (!evidence) return counted;
  return {
    ...counted,
    inferred: STRAND_NAMES[evidence.strand],
    confident: evidence.confident ? 'yes' : 'no',
    ...(evidence.informativeReads > 0 && {
      forward_percent: 100 * evidence.forwardFraction,
      reverse_percent: 100 * evidence.reverseFraction,
    }),
    informative_reads: evidence.informativeReads,
  };
}

/** The largest first. */
function biotypeCounts(matrix: CountMatrix, sample: number): Row {
  const biotypes = 'gene_biotype' in matrix.genes ? matrix.genes.gene_biotype : [];
  const sums = new Map<string, number>();
  matrix.column(sample).forEach((count, gene) => {
    const biotype = multiqcLabel(String(biotypes[gene] ?? NO_BIOTYPE));
    sums.set(biotype, (sums.get(biotype) ?? 0) + count);
  });
  return Object.fromEntries([...sums].sort(([, one], [, other]) => other - one));
}

function sectionText(section: object, rows: readonly (readonly [string, Row])[]): string {
  const named = rows.map(([sample, row]) => [multiqcLabel(sample), row] as const);
  return `${JSON.stringify({ ...section, data: Object.fromEntries(named) }, null, 2)}\n`;
}

/** The files on strandedness and on biotypes. A prefix that ends in a slash is a folder. */
export function multiqcPaths(prefix: string): [strandedness: string, biotypes: string] {
  const start = prefix.endsWith('/') ? prefix : `${prefix}.`;
  return [`${start}strandedness_mqc.json`, `${start}biotypes_mqc.json`];
}

/** Drafts both {@link multiqcPaths}. Genes without a `gene_biotype` count as `unknown`. */
export async function draftMultiqcFiles(
  outputs: AtomicOutputs,
  prefix: string,
  summaries: readonly SampleSummary[],
  matrix: CountMatrix,
): Promise<void> {
  const [strandednessPath, biotypesPath] = multiqcPaths(prefix);
  const strands = summaries.map((summary) => [summary.sample, strandednessOf(summary)] as const);
  const biotypes = matrix.sampleNames.map((name, at) => [name, biotypeCounts(matrix, at)] as const);
  await outputs.write(strandednessPath, [sectionText(STRANDEDNESS_SECTION, strands)]);
  await outputs.write(biotypesPath, [sectionText(BIOTYPES_SECTION, biotypes)]);
}
