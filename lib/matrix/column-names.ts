// What the headings of a table of counts mean, for reading and for writing.

/** Put before a heading that would otherwise be mistaken, and removed on reading. */
export const GENE_MARK = 'gene:';
export const SAMPLE_MARK = 'sample:';

const GENE_ID =
  /^(gene|ensembl(gene)?|ensgene|entrez(gene)?|ncbi(gene)?|feature|locus|tracking|probe)?ids?(version)?$|^(ensembl|ensgene|entrez|entrezgene|locustag)$/;
const TRANSCRIPT_ID =
  /^(tx|txname|transcripts?|(ensembl)?(tx|transcript|target|isoform)(stable)?(id|name)(version)?)$/;
const GENE_NAME = /^(genename|(gene|hgnc|mgi)?symbols?|externalgenename)$/;
const BIOTYPE = /^((gene)?biotype|genetype)$/;
const LENGTH = /^(gene|exon|exonic|feature|union)?(length|len|width)s?(bp)?$/;
const OTHER_FACTS = new RegExp(
  `^(${[
    'genes?|features?|name|(gene)?(description|desc|version|source)|product|alias|locus',
    '(gene)?(chr|chrom|chromosome(name)?|strand)|seqnames?|seqid|contig',
    'level|transcriptsupportlevel|(transcript|exon)version',
    '(gene|tx|chrom)?(start|end|stop)(pos|position)?(bp)?|position|tss',
    '(percent(age)?|pct)?(gene)?gc(content|percent|pct|fraction)?',
    '(eff|effective|transcript|tx|cds|mean|median|avg|average)length|genesize',
    '(n|num)(exons|transcripts)|exon(count|number)|taxid|refseq|(hgnc|mgi|refseq|uniprot)id',
    'tpm|fpkm|rpkm|total|sum|mean|average|rowsums?|rowmeans?|total(counts?|reads)',
  ].join('|')})$`,
);

/** A heading without case, spaces and punctuation. Letters of other scripts are kept. */
export function plainHeading(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d\u0080-\uffff]/g, '');
}

function headingTest(pattern: RegExp): (name: string) => boolean {
  return (name) =>
    !name.startsWith(GENE_MARK) &&
    !name.startsWith(SAMPLE_MARK) &&
    pattern.test(plainHeading(name).replace('genestableid', 'geneid'));
}

export const namesGeneId = headingTest(GENE_ID);
export const namesTranscriptId = headingTest(TRANSCRIPT_ID);
export const namesGeneName = headingTest(GENE_NAME);
export const namesLength = headingTest(LENGTH);
const namesBiotype = headingTest(BIOTYPE);
const namesOtherFact = headingTest(OTHER_FACTS);

/** Whether a column of this name can identify rows. */
export function namesRows(name: string): boolean {
  const isGeneric = /^(genes?|features?|name|rownames?|idref)$/.test(plainHeading(name));
  return isGeneric || namesGeneId(name) || namesTranscriptId(name) || namesGeneName(name);
}

/** Whether a column of this name is about the genes, even if it holds numbers. */
export function namesAnnotation(name: string): boolean {
  const tests = [namesRows, namesBiotype, namesLength, namesOtherFact];
  return name.startsWith(GENE_MARK) || tests.some((test) => test(name));
}

/** The name that a column has in a matrix's metadata. */
export function metadataName(heading: string): string {
  if (heading.startsWith(GENE_MARK)) return heading.slice(GENE_MARK.length);
  if (namesGeneName(heading)) return 'gene_name';
  return namesBiotype(heading) ? 'gene_biotype' : heading;
}

export function sampleName(heading: string): string {
  return heading.startsWith(SAMPLE_MARK) ? heading.slice(SAMPLE_MARK.length) : heading;
}
