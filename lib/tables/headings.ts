// What a column's heading says that it holds, in any table.

/** Put before a heading that would otherwise be mistaken, and removed on reading. */
export const GENE_MARK = 'gene:';
export const SAMPLE_MARK = 'sample:';

/** For each meaning, patterns for a whole {@link plainHeading}. The most telling comes first. */
const SPELLINGS = {
  geneId: [
    'gene(stable)?ids?(version)?',
    '(ensembl(gene)?|ensgene|entrez(gene)?|ncbi(gene)?(formerlyentrezgene)?|feature|locus|tracking|probe)?ids?(version)?',
    'ensembl(gene)?|ensgene|entrez(gene)?|ncbi(gene)?|locustag',
  ],
  transcriptId: [
    'tx|t(x)?name|transcripts?|(ensembl)?(tx|transcript|target|isoform)(stable)?(id|name)(version)?',
  ],
  geneName: ['(gene|hgnc|mgi)?symbols?|(external)?genename'],
  /** IDs or symbols. */
  gene: ['genes?|members?'],
  rowName: ['features?|name|rownames?|idref'],
  biotype: ['(gene)?biotype|genetype'],
  length: ['(gene|exon|exonic|feature|union)?(length|len|width)s?(bp)?'],
  /** Anything else that is about a gene, and so is no sample even if it holds numbers. */
  fact: [
    '(gene)?(description|desc|version|source)|product|alias|locus',
    '(gene)?(chr|chrom|chromosome(scaffold)?(name)?|strand)|seqnames?|seqid|contig',
    'level|transcriptsupportlevel|(transcript|exon)(version|count|biotype|type)',
    '(gene|tx|transcript|chrom)?(start|end|stop)(pos|position)?(bp)?|position|tss',
    '(percent(age)?|pct)?(gene)?gc(content|percent|pct|fraction)?',
    '(eff|effective|transcript|tx|cds|mean|median|avg|average)length(includingutrsandcds)?|genesize',
    '(n|num)(exons|transcripts)|exonnumber|taxid|refseq|(hgnc|mgi|refseq|uniprot)id',
    'tpm|fpkm|rpkm|total|sum|(base)?mean|average|rowsums?|rowmeans?|total(counts?|reads)',
  ],

  sample: ['samples?', 'samplenames?', 'sampleids?'],
  sampleAlias: ['names?|id'],
  /** As tidyr, reshape2 and pandas name the column that was the header. */
  formerHeader: ['variable', 'var2', 'key', 'name'],
  count: ['count', 'counts', 'readcount', 'value', 'reads'],
  averageLength: ['averagelength'],
  abundance: ['abundance'],
  file: ['files?', '(bam|cram)s?(files?|paths?)?|(file)?paths?|filenames?'],

  barcode: ['(cell|well|sample)?barcodes?(seq|sequence)?|cb|bc', 'cells?(id|name)?'],
  well: ['wells?(id|name|position)?'],

  set: [
    'gsname|(gene)?set(id|name)?|(go)?terms?(id|accession)?|go(s|ids?|all)?|(kegg|reactome)?path(way)?s?(id)?',
    'pathwayname|(go)?termname|category|module|signature|ont',
    'cluster',
  ],
  setDescription: ['(go)?termname|name1006|pathwayname', '(gs)?description|name|term'],
  qualifier: ['qualifiers?'],

  baseMean: ['basemean', 'logcpm', 'aveexpr', 'avelogcpm', 'meanexpression|meancount|meanobs'],
  log2FoldChange: ['log2foldchange', 'logfc', '(avg)?log2fc', 'lfc'],
  stat: ['stat', 't', 'f', 'lr', 'statistic'],
  pvalue: ['pvalue', 'pval'],
  padj: ['padj', 'adjpval', 'fdr', 'fwer', 'adjpvalue|padjust|pvaladj', 'qvalue|qval'],
};

export type Meaning = keyof typeof SPELLINGS;

const patterns = new Map<Meaning, readonly RegExp[]>();

/** A heading without case, spaces and punctuation. Letters of other scripts are kept. */
export function plainHeading(heading: string): string {
  return heading.toLowerCase().replace(/[^a-z\d\u0080-\uffff]/g, '');
}

/** How plainly a heading has a meaning: 0 if not at all, and 1 for the most telling spelling. */
export function plainness(heading: string, meaning: Meaning): number {
  if (heading.startsWith(GENE_MARK) || heading.startsWith(SAMPLE_MARK)) return 0;
  const known = patterns.get(meaning) ?? SPELLINGS[meaning].map((each) => RegExp(`^(${each})$`));
  patterns.set(meaning, known);
  const plain = plainHeading(heading);
  const rank = known.findIndex((pattern) => pattern.test(plain));
  return rank < 0 ? 0 : 2 ** -rank;
}

export function means(heading: string, ...meanings: Meaning[]): boolean {
  return meanings.some((meaning) => plainness(heading, meaning) > 0);
}

/** Whether a column of this name can identify rows. */
export function namesRows(heading: string): boolean {
  return means(heading, 'geneId', 'transcriptId', 'geneName', 'gene', 'rowName');
}

/** Whether a column of this name says something about genes, but not which they are. */
export function namesFact(heading: string): boolean {
  return heading.startsWith(GENE_MARK) || means(heading, 'biotype', 'length', 'fact');
}

export function namesAnnotation(heading: string): boolean {
  return namesRows(heading) || namesFact(heading);
}

/** The name that a column has in a matrix's metadata. */
export function metadataName(heading: string): string {
  if (heading.startsWith(GENE_MARK)) return heading.slice(GENE_MARK.length);
  if (means(heading, 'geneName')) return 'gene_name';
  return means(heading, 'biotype') ? 'gene_biotype' : heading;
}

export function sampleName(heading: string): string {
  return heading.startsWith(SAMPLE_MARK) ? heading.slice(SAMPLE_MARK.length) : heading;
}
