// Bytes become text here alone: jschardet says which encoding they are in, and the Encoding
// Standard's decoder reads them. Node's own decoder would take Windows-1252 for Latin-1.
import { isAscii, isUtf8 } from 'node:buffer';

import { TallyseqError, type Warning } from '../errors.js';
import { type Declarations, kindOf, type OptionsOf, text } from '../option-kinds.js';
import { loadPackage } from './packages.js';
import { excerpt } from './text-lines.js';

/** Other code pages must be named, since a few accented letters cannot tell them apart. */
const DETECTED = ['utf-8', 'utf-16le', 'utf-16be', 'windows-1252'];
const SAMPLE_BYTES = 4096;
const NOT_ASCII = /[\x80-\uffff]/;
/** No Western text has these: unassigned codes, pieces of UTF-8, or whole words of accents. */
const NOT_WESTERN = /[\x80-\x9f]|[Â-ÅÎÏ][\xa0-\xbf\u0100-\uffff]|â€|ï»¿|[\x80-\uffff]{4}/;

/** Also knows the spellings of Python, R and iconv, such as cp932, mac-roman and utf-16-le. */
function standardName(label: string): string | undefined {
  const spelt = label
    .replace(/^cp-?932$/i, 'shift_jis')
    .replace(/^mac-?roman$/i, 'macintosh')
    .replace(/(?<=^cp|^utf-16)-/i, '');
  return loadPackage('encoding').normalizeEncoding(spelt) ?? undefined;
}

export const ENCODING_OPTION = {
  encoding: {
    flag: '--encoding <name>',
    kind: kindOf<string>(
      'a code page, such as windows-1250, macintosh or shift_jis',
      (value) => text.accepts(value) && standardName(value) !== undefined,
      text.parse,
    ),
    group: 'Text files',
    help: 'The code page of any input that is not UTF-8 or UTF-16. Default: windows-1252.',
  },
} satisfies Declarations;

export interface TextOptions extends OptionsOf<typeof ENCODING_OPTION> {
  readonly signal?: AbortSignal;
}

/** The standard name of the encoding. Where the library sees no text, the user's word decides. */
export function encodingOf(bytes: Buffer, named = 'utf-8'): string {
  const { chardet, getBOMEncoding } = loadPackage('encoding');
  const options = { includeEncodings: DETECTED, maxBytes: SAMPLE_BYTES };
  const label = getBOMEncoding(bytes) ?? chardet.detect(bytes, options).encoding ?? named;
  return standardName(label) ?? label;
}

/** The first place where decoded text is wrong, or else the first where it rests on an assumption. */
export interface EncodingDoubt {
  readonly line: number;
  readonly cell: string;
  readonly encoding: string;
  readonly isGarbled: boolean;
}

/** Text in UTF-8 or in a code page, as UTF-8. Any doubt is for {@link judgeEncoding}. */
export function toUtf8(bytes: Buffer, codePage?: string): { bytes: Buffer; doubt?: EncodingDoubt } {
  // ASCII is the same in every encoding, so most runs never load the packages.
  if (isAscii(bytes)) return { bytes };
  // The evidence may lie deep in the file, and a start such as BMP4 or ID3 would pass for an image's.
  let first = 0;
  while (bytes[first] < 0x80) first++;
  const found = encodingOf(bytes.subarray(first));
  if (found === 'utf-8' && isUtf8(bytes)) return { bytes };

  const named = codePage && standardName(codePage);
  const encoding = named && !named.startsWith('utf-16') ? named : found;
  const decoded = loadPackage('encoding').legacyHookDecode(bytes, encoding);
  const isAssumed = encoding === 'windows-1252' && encoding !== named;
  const garbledAt = decoded.search(isAssumed ? NOT_WESTERN : /\uFFFD/);
  const at = garbledAt < 0 && isAssumed ? decoded.search(NOT_ASCII) : garbledAt;
  if (at < 0) return { bytes: Buffer.from(decoded) };
  const line = decoded.slice(0, at).split('\n').length;
  const before = decoded.slice(Math.max(0, at - 25), at).replace(/^.*[\t\n,;"]/s, '');
  const cell = before + decoded.slice(at, at + 25).split(/[\t\r\n,;"]/)[0];
  const doubt = { line, cell, encoding, isGarbled: garbledAt >= 0 };
  return { bytes: Buffer.from(decoded), doubt };
}

/** Refuses garbled text, and warns of an assumed code page. */
export function judgeEncoding(file: string, doubt: EncodingDoubt): Warning {
  const { line, cell, encoding, isGarbled } = doubt;
  const reading = `${file}, line ${line}: read as ${encoding}, the text is ${excerpt(cell)}`;
  const remedy = "name the file's code page with --encoding, or save all of it as UTF-8.";
  if (isGarbled) {
    const cause = 'so the file is in another encoding, in a mix of them, or damaged';
    throw new TallyseqError('INPUT_INVALID', `${reading}, ${cause}. Either ${remedy}`);
  }
  const message = `${reading}. The file is not UTF-8, so this is a guess. If it is wrong, ${remedy}`;
  return { code: 'ENCODING_ASSUMED', level: 'warning', message, file };
}
