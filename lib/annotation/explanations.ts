import { invalidInput, type Warning } from '../errors.js';
import { noFinalLineBreak } from '../io/cut-files.js';
import { judgeEncoding } from '../io/text-encoding.js';
import { counted, excerpt, grouped } from '../wording.js';
import { attributeKeys } from './attributes.js';
import type { Census, RowTally } from './census.js';
import type { ColumnBuilder } from './column-builder.js';
import { GeneFinder } from './gene-finder.js';
import type { Scan } from './scan-file.js';
import { hasAttributes, type Selection } from './scan-plan.js';
import { sampleKey } from './scanner.js';

const MAX_LISTED = 25;

function list(items: readonly string[], limit = MAX_LISTED): string {
  const more = items.length > limit ? ` and ${grouped(items.length - limit)} more` : '';
  return items.slice(0, limit).join(', ') + more;
}

function rowsAt({ count, firstLine }: RowTally): string {
  return `${counted(count, 'row')} (first on line ${firstLine})`;
}

function describeTypes(scan: Scan): string {
  const types = [...scan.rowsOfType].sort((left, right) => right[1] - left[1]);
  return list(types.map(([type, count]) => `${excerpt(type)} (${count})`));
}

function noRows(scan: Scan, { featureTypes }: Selection): string {
  if (scan.rowsOfType.size === 0) {
    return `${scan.file} holds no ${scan.plan.format} features. Check the file and -F.`;
  }
  const remedy = scan.rowsOfType.has('CDS')
    ? 'Choose among them with -t; bacterial annotations usually need -t CDS.'
    : 'Choose among them with -t.';
  return (
    `${scan.file} has no row of type ${featureTypes.map(excerpt).join(' or ')}. ` +
    `Its types are ${describeTypes(scan)}. ${remedy}`
  );
}

function describeMissing(selection: Selection, census: Census): string {
  const { withoutGene, rowCount } = census;
  return (
    `the attribute ${excerpt(selection.geneAttribute)} is missing or empty on ${grouped(withoutGene.count)} of ` +
    `${counted(rowCount, `${selection.featureTypes.join(',')} row`)} ` +
    `(first on line ${withoutGene.firstLine})`
  );
}

function rowsWithoutGene(scan: Scan, { featureTypes, geneAttribute }: Selection): string[] {
  return featureTypes.flatMap((type) => scan.samples.get(sampleKey(type, geneAttribute)) ?? []);
}

function missingAttribute(scan: Scan, selection: Selection, census: Census): string {
  const keys = attributeKeys(rowsWithoutGene(scan, selection)).map(excerpt);
  const undefinedParent = census.finder instanceof GeneFinder && census.finder.firstUndefinedParent;
  const found =
    keys.length > 0 ? `Such rows have the keys ${list(keys)}.` : 'Such rows have no keys.';
  // Such a row belongs to some gene, whose reads would be lost if it were left out.
  const remedy = undefinedParent
    ? `No row defines the Parent ${excerpt(undefinedParent)}. ${found} Use the whole annotation, or give -g ` +
      'an attribute that names the gene. That is Parent only if no gene has several transcripts.'
    : `${found} Name another attribute with -g` +
      (census.featureCount > 0 ? ', or leave these rows out with --skip-missing-attribute.' : '.');
  return `${scan.file}: ${describeMissing(selection, census)}. ${remedy}`;
}

/** Throws if a selection has no features, or would lose rows without leave to do so. */
export function requireUsable(scan: Scan, selection: Selection, census: Census): void {
  if (census.rowCount === 0) throw invalidInput(noRows(scan, selection));
  const hasLinks = (column: string): boolean => /(^|;) *Parent=/.test(column);
  if (scan.plan.format === 'GTF' && rowsWithoutGene(scan, selection).some(hasLinks)) {
    throw invalidInput(
      `${scan.file} starts as GTF, but has GFF3 rows from line ${census.withoutGene.firstLine}. ` +
        'Put those first, or give -F GFF3.',
    );
  }
  const maySkip = selection.skipMissingAttribute && census.featureCount > 0;
  if (census.withoutGene.count > 0 && !maySkip) {
    throw invalidInput(missingAttribute(scan, selection, census));
  }
}

type Finding = readonly [code: string, level: Warning['level'], message: string];

function* findingsOnRows({ ignored, plan }: Scan, census: Census): Generator<Finding> {
  if (ignored.count > 0) {
    yield [
      'ANNOTATION_LINES_IGNORED',
      'warning',
      `ignored ${counted(ignored.count, 'line')} that no ${plan.format} row fits; the first is ` +
        `line ${ignored.firstLine}, ${ignored.firstText}. Start comments with #.`,
    ];
  }
  if (census.oddStrand.count > 0) {
    yield [
      'UNKNOWN_STRAND',
      'warning',
      `the strand of ${rowsAt(census.oddStrand)} is not +, - or ., and is taken as unknown.`,
    ];
  }
  if (census.zeroStart.count > 0) {
    yield [
      'ZERO_START',
      'warning',
      `the start of ${rowsAt(census.zeroStart)} is 0, but SAF counts from 1. ` +
        'If the positions come from BED, add 1 to every start, or give -a the BED file.',
    ];
  }
}

function* findingsOnTypes(scan: Scan, { featureTypes }: Selection): Generator<Finding> {
  const absent = featureTypes.filter((type) => !scan.rowsOfType.has(type));
  if (absent.length > 0) {
    yield [
      'FEATURE_TYPE_ABSENT',
      'warning',
      `no row has the -t type ${absent.map(excerpt).join(' or ')}. ` +
        `The types are ${describeTypes(scan)}.`,
    ];
  }
  const folded = featureTypes.map((type) => type.toLowerCase());
  for (const [type, count] of scan.rowsOfType) {
    if (featureTypes.includes(type) || !folded.includes(type.trim().toLowerCase())) continue;
    yield [
      'SIMILAR_FEATURE_TYPE',
      'warning',
      `left out ${counted(count, 'row')} of type ${excerpt(type)}, as types must match exactly. ` +
        'Correct the rows, or add the type to -t.',
    ];
  }
}

function* findingsOnGenes(
  scan: Scan,
  selection: Selection,
  census: Census,
  leftOutGenes: readonly number[],
): Generator<Finding> {
  const examples = (genes: readonly number[]): string =>
    list(
      genes.map((gene, index) => (index < 3 ? excerpt(scan.names.text(gene)) : '')),
      3,
    );
  if (census.withoutGene.count > 0) {
    const message = `${describeMissing(selection, census)}. These rows are left out.`;
    yield ['ROWS_WITHOUT_ATTRIBUTE', 'warning', message];
  }
  if (census.followedLinks.count > 0) {
    yield [
      'GENES_FROM_PARENTS',
      'notice',
      `${excerpt(selection.geneAttribute)} is absent from ${counted(census.followedLinks.count, 'row')}, ` +
        `whose genes were found through ${scan.plan.format === 'GTF' ? 'gene_id' : 'Parent and ID'} instead.`,
    ];
  }
  if (census.withSeveralGenes.count > 0) {
    yield [
      'ROWS_OF_SEVERAL_GENES',
      'warning',
      `several genes share ${rowsAt(census.withSeveralGenes)}, as in a transcript of an operon, so ` +
        'the reads there are ambiguous. To tell such genes apart, count -t CDS or -t gene.',
    ];
  }
  const transcripts = census.finder instanceof GeneFinder ? [...census.finder.rootTranscripts] : [];
  if (transcripts.length > 0) {
    yield [
      'TRANSCRIPTS_AS_GENES',
      'warning',
      `found no gene for ${counted(transcripts.length, 'transcript')} (${examples(transcripts)}). ` +
        'Each counts as a gene, so reads that isoforms share are ambiguous. ' +
        'If an attribute names the gene, give it to -g.',
    ];
  }
  if (leftOutGenes.length > 0) {
    yield [
      'GENES_WITHOUT_FEATURES',
      'warning',
      `left out ${counted(leftOutGenes.length, 'gene')} with no ` +
        `${selection.featureTypes.join(' or ')} row (${examples(leftOutGenes)}). ` +
        `To count them, give -t other types; the file has ${describeTypes(scan)}.`,
    ];
  }
}

/** What the user should know about a usable selection. */
export function explain(
  scan: Scan,
  selection: Selection,
  census: Census,
  leftOutGenes: readonly number[],
  builder: ColumnBuilder,
): Warning[] {
  const findings = [...findingsOnRows(scan, census)];
  if (hasAttributes(scan.plan.format)) {
    findings.push(...findingsOnTypes(scan, selection));
    findings.push(...findingsOnGenes(scan, selection, census, leftOutGenes));
  }
  const { file } = scan;
  const warnings: Warning[] = findings.map(([code, level, text]) => ({
    code,
    level,
    message: `${file}: ${text}`,
    file,
  }));
  // Published annotations have stray bytes in their descriptions, which do no harm there.
  if (scan.encodingDoubt && builder.hasNonAsciiName()) {
    warnings.push({ ...judgeEncoding(file, scan.encodingDoubt), code: 'READ_AS_LATIN1' });
  }
  return scan.unterminatedLine ? [noFinalLineBreak(file, scan.lineCount), ...warnings] : warnings;
}
