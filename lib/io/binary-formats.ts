import { invalidInput } from '../errors.js';

const decompressWith = (tool: string): string =>
  `Only gzip is read directly: decompress it first, or pass it as <(${tool} FILE).`;
const SWAPPED = 'Check the order of the arguments.';
const SAVE_AS_TEXT = 'Extract or save its content as tab-separated text.';

const SIGNATURES: readonly (readonly [magic: string | RegExp, kind: string, remedy: string])[] = [
  ['BAM\x01', 'a BAM file', SWAPPED],
  ['BAI\x01', 'a BAM index', SWAPPED],
  ['CRAM\x02', 'a CRAM file', SWAPPED],
  ['CRAM\x03', 'a CRAM file', SWAPPED],
  ['tallyseq-index\0', 'the index of an annotation', 'Give it to -a.'],
  ['TBI\x01', 'a tabix index', 'Name the file that it indexes.'],
  ['\x1f\x8b', 'compressed twice', 'Decompress it once.'],
  ['BZh91AY', 'compressed with bzip2', decompressWith('bzcat')],
  ['\xfd7zXZ', 'compressed with xz', decompressWith('xzcat')],
  ['\x28\xb5\x2f\xfd', 'compressed with zstd', decompressWith('zstdcat')],
  ['PK\x03\x04', 'a zip archive or a spreadsheet', SAVE_AS_TEXT],
  ['\xd0\xcf\x11\xe0', 'an Excel 97-2003 or password-protected workbook', SAVE_AS_TEXT],
  [/^(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)/i, 'a web page or XML', SAVE_AS_TEXT],
  ['%PDF', 'a PDF file', SAVE_AS_TEXT],
  ['\x89HDF', 'an HDF5 file', 'Only counts are read from h5ad. Export it as a table.'],
  [/^(RD[XA]\d\n|X\n\0)/, 'saved by R', 'Export it with write.csv.'],
  [
    '%%MatrixMarket',
    'a Matrix Market file',
    'For counts, give its folder, with features.tsv and barcodes.tsv.',
  ],
  ['\xeb\xf2\x89\x87', 'a bigBed file', 'Convert it with bigBedToBed.'],
  ['\xff\xfe\0\0', 'UTF-32', 'Save it as UTF-8.'],
  ['\0\0\xfe\xff', 'UTF-32', 'Save it as UTF-8.'],
];

/** Names a format that people give in place of text, from the file's first bytes. */
export function refuseBinary(file: string, head: Buffer, expected: string): void {
  const start = head.toString('latin1', 0, 200);
  for (const [magic, kind, remedy] of SIGNATURES) {
    if (typeof magic === 'string' ? start.startsWith(magic) : magic.test(start)) {
      const message = `${file} is ${kind}, not ${expected} in text form. ${remedy}`;
      throw invalidInput(message);
    }
  }
}
