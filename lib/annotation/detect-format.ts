import { invalidInput } from '../errors.js';
import { excerpt } from '../wording.js';
import type { AnnotationFormat } from './annotation.js';
import { hasInterval, isHeader, parsePosition, splitLoosely } from './columns.js';
import { splitGff } from './gff-scanner.js';
import { hasAttributes } from './scan-plan.js';

const OTHER_FORMATS: readonly (readonly [kind: string, opening: RegExp])[] = [
  ['a FASTA file', /^>.*\n[A-Za-z*-]+(\n|$)/],
  ['a FASTQ file', /^@.*\n[A-Za-z.]+\n\+/],
  [
    'a SAM file',
    /^(@[A-Z]{2}\t.*\n)*([^\t\n]+\t\d+\t[^\t\n]+\t\d+\t\d+\t(\*|\d+[MSH=X][^\t\n]*)\t)/,
  ],
  ['a SAM file', /^(@[A-Z]{2}\t.*(\n|$))+$/],
  ['a VCF file', /^CHROM\tPOS|^[^\t\n]+\t\d+\t[^\t\n]+\t[ACGTN]+\t[ACGTN,.]+\t/],
  ['a GenBank file', /^LOCUS {2}/],
];

const SAF_TITLES = ['geneid', 'chr', 'start', 'end', 'strand'];

function isInterval(fields: readonly string[], startColumn: number): boolean {
  return hasInterval(fields, startColumn) && !isHeader(fields, startColumn);
}

function isOrdered(fields: readonly string[], startColumn: number): boolean {
  return parsePosition(fields[startColumn]) <= parsePosition(fields[startColumn + 1]);
}

/** How well a line fits SAF: 0 if not at all. A contig called "1" makes SAF look like BED. */
function safScore(line: string): number {
  const fields = splitLoosely(line, 2);
  if (isHeader(fields, 2)) return 4;
  if (!isInterval(fields, 2)) return 0;
  const strand = fields.at(4)?.trim() ?? '';
  if (strand === '+' || strand === '-') return 4;
  if (!isOrdered(fields, 2)) return 1;
  return /^[.?*]$/.test(strand) && !/^[+.-]$/.test(fields.at(5) ?? '') ? 3 : 2;
}

function bedScore(line: string): number {
  const fields = splitLoosely(line, 1);
  if (isHeader(fields, 1)) return 4;
  if (!isInterval(fields, 1)) return 0;
  if (!isOrdered(fields, 1)) return 1;
  return /^[+.-]$/.test(fields.at(5) ?? '') ? 3 : 2;
}

/** The attribute columns of the lines that are GFF rows. */
function gffAttributes(lines: readonly string[]): string[] {
  return lines
    .map(splitGff)
    .filter((fields) => fields.length >= 8 && isInterval(fields, 3))
    .filter((fields) => parsePosition(fields[2]) < 0 && parsePosition(fields[6]) < 0)
    .map((fields) => fields.at(8) ?? '');
}

function gffDialect(attributes: readonly string[]): AnnotationFormat {
  // GFF3 rows may start with anything, but a file that needs its links has ID or Parent.
  if (attributes.some((column) => /(^|;) *(ID|Parent)=/.test(column))) return 'GFF3';
  if (attributes.some((column) => /^ *[^\s=;]+ +[^\s=]/.test(column))) return 'GTF';
  return attributes.some((column) => column.includes('=')) ? 'GFF3' : 'GTF';
}

/** The format that a line's strand column suggests, so that its reader can say what is wrong. */
function formatByStrand(line: string): AnnotationFormat | undefined {
  const strandColumn = line.split('\t').findIndex((field) => field === '+' || field === '-');
  return ({ 4: 'SAF', 5: 'BED', 6: 'GTF' } as Partial<Record<number, AnnotationFormat>>)[
    strandColumn
  ];
}

/** SAF with its columns moved or missing could pass for BED, and every start would be off by one. */
function isDisorderedSaf(line: string, stated: AnnotationFormat | undefined): boolean {
  const fields = line
    .slice(0, 1000)
    .toLowerCase()
    .split(/\s*[\t,;]\s*/);
  const places = SAF_TITLES.map((title) => fields.indexOf(title));
  if (places.every((place) => place >= 0)) return places.some((place, column) => place !== column);
  return !stated && isInterval(fields, 1) && (fields[3] === '+' || fields[3] === '-');
}

function refuse(file: string, problem: string): never {
  throw invalidInput(`${file} ${problem}`);
}

/**
 * Tells the format from the first lines that are not remarks. A `stated` format is followed unless
 * the lines plainly have another, but GTF and GFF3 each admit the other.
 */
export function detectFormat(
  file: string,
  lines: readonly string[],
  stated: AnnotationFormat | undefined,
): AnnotationFormat {
  if (lines.length === 0) refuse(file, 'holds no features. Check the path given to -a.');
  const opening = lines.map((line) => line.slice(0, 1000)).join('\n');
  const [otherKind] = OTHER_FORMATS.find(([, pattern]) => pattern.test(opening)) ?? [];
  if (otherKind) {
    refuse(file, `is ${otherKind}, not an annotation. Give -a a GTF, GFF3, SAF or BED file.`);
  }

  const attributes = gffAttributes(lines);
  const statesGff = stated !== undefined && hasAttributes(stated);
  // GFF3's reader takes GTF rows too, such as spike-ins that were put first.
  if (attributes.length > 0 && stated === 'GFF3') return stated;
  if (attributes.length > 0 && (statesGff || !stated)) return gffDialect(attributes);

  if (stated !== 'BED' && lines.some((line) => isDisorderedSaf(line, stated))) {
    refuse(
      file,
      'has its columns out of order. SAF needs GeneID, Chr, Start, End and Strand; ' +
        'BED needs contig, start, end, name, score and strand.',
    );
  }
  const total = (score: (line: string) => number): number =>
    lines.reduce((sum, line) => sum + score(line), 0);
  const scores = { SAF: total(safScore), BED: total(bedScore) };
  const likelier = scores.SAF > scores.BED ? 'SAF' : 'BED';
  const tableFormat = scores[likelier] > 0 ? likelier : undefined;
  const found = attributes.length > 0 ? gffDialect(attributes) : tableFormat;

  if (stated) {
    if (!found || ((stated === 'SAF' || stated === 'BED') && scores[stated] > 0)) return stated;
    refuse(file, `looks like ${found}, not ${stated}. Give -F ${found}, or leave -F out.`);
  }
  if (!found) {
    const suggested = lines.map(formatByStrand).find(Boolean);
    if (suggested) return suggested;
    refuse(
      file,
      `is not recognised as GTF, GFF3, SAF or BED: it starts with ${excerpt(lines[0])}. ` +
        'Check the file, or name its format with -F to learn what is wrong with its rows.',
    );
  }
  if (scores.SAF === scores.BED) {
    refuse(file, 'could be SAF or BED, which count positions differently. Give -F SAF or -F BED.');
  }
  return found;
}
