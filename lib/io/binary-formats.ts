const decompressWith = (tool: string): string =>
  `Only gzip is read directly: decompress it first, or pass it as <(${tool} FILE).`;
const SWAPPED = 'Check the order of the arguments.';
const SAVE_AS_TEXT = 'Extract or save its content as tab-separated text.';

const SIGNATURES: readonly (readonly [magic: string, kind: string, remedy: string])[] = [
  ['BAM\x01', 'a BAM file', SWAPPED],
  ['BAI\x01', 'a BAM index', SWAPPED],
  ['CRAM\x02', 'a CRAM file', SWAPPED],
  ['CRAM\x03', 'a CRAM file', SWAPPED],
  ['TBI\x01', 'a tabix index', 'Name the file that it indexes.'],
  ['\x1f\x8b', 'compressed twice', 'Decompress it once.'],
  ['BZh91AY', 'compressed with bzip2', decompressWith('bzcat')],
  ['\xfd7zXZ', 'compressed with xz', decompressWith('xzcat')],
  ['\x28\xb5\x2f\xfd', 'compressed with zstd', decompressWith('zstdcat')],
  ['PK\x03\x04', 'a zip archive or a spreadsheet', SAVE_AS_TEXT],
  ['\xd0\xcf\x11\xe0', 'a spreadsheet', SAVE_AS_TEXT],
  ['\xeb\xf2\x89\x87', 'a bigBed file', 'Convert it with bigBedToBed.'],
  ['\xff\xfe\0\0', 'UTF-32', 'Save it as UTF-8.'],
  ['\0\0\xfe\xff', 'UTF-32', 'Save it as UTF-8.'],
];

/** Names a binary format that people give in place of text, from the file's first bytes. */
export function recogniseBinary(head: Buffer): { kind: string; remedy: string } | undefined {
  const start = head.toString('latin1', 0, 8);
  const signature = SIGNATURES.find(([magic]) => start.startsWith(magic));
  return signature && { kind: signature[1], remedy: signature[2] };
}
