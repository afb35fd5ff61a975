// Bytes become text here alone: jschardet says which encoding they are in, and the Encoding
// Standard's decoder reads them. Node's own decoder would take Windows-1252 for Latin-1.
import { isAscii } from 'node:buffer';

import { invalidInput, type Warning } from '../errors.js';
import { inGroup, kindOf, type OptionsOf, SIGNAL_OPTION, text } from '../option-kinds.js';
import { excerpt } from '../wording.js';
import { loadPackage } from './packages.js';

/** Other code pages must be named, since a few accented letters cannot tell them apart. */
const DETECTED = ['utf-8', 'utf-16', 'utf-16le', 'utf-16be', 'windows-1252'];
const SAMPLE_BYTES = 4096;
const NOT_ASCII = /[\x80-\uffff]/;
/** No Western text has these: unassigned codes, pieces of UTF-8, or whole words of accents. */
const NOT_WESTERN = /[\x80-\x9f]|[Â-ÅÎÏ][\xa0-\xbf\u0100-\uffff]|â€|ï»¿|[\x80-\uffff]{4}/;

export const ENCODING_OPTION = inGroup('Text files', {
  encoding: {
    flag: '--encoding <name>',
    kind: kindOf<string>(
      'a code page, such as windows-1250, macintosh or shift_jis',
      (value) => text.accepts(value) && loadPackage('encoding').normalizeEncoding(value) !== null,
      text.parse,
    ),
    help: 'The code page of any input that is not UTF-8 or UTF-16. Default: windows-1252.',
  },
});

export const TEXT_OPTIONS = { ...ENCODING_OPTION, ...SIGNAL_OPTION };
export type TextOptions = OptionsOf<typeof TEXT_OPTIONS>;

/** The user's word decides which code page it is, and all else where the library sees no text. */
export function encodingOf(bytes: Buffer, named?: string): string {
  const { chardet, getBOMEncoding } = loadPackage('encoding');
  const options = { includeEncodings: DETECTED, maxBytes: SAMPLE_BYTES };
  const found = getBOMEncoding(bytes) ?? chardet.detect(bytes, options).encoding ?? 'windows-1252';
  return (found.startsWith('utf') ? found.replace('16-', '16') : (named ?? found)).toLowerCase();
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
  const encoding = encodingOf(bytes.subarray(bytes.findIndex((byte) => byte >= 0x80)), codePage);
  const decoded = loadPackage('encoding').legacyHookDecode(bytes, encoding);
  if (bytes.equals(Buffer.from(decoded))) return { bytes };
  const isAssumed = encoding === 'windows-1252' && !codePage;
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
    throw invalidInput(`${reading}, ${cause}. Either ${remedy}`);
  }
  const message = `${reading}. The file is not UTF-8, so this is a guess. If it is wrong, ${remedy}`;
  return { code: 'ENCODING_ASSUMED', level: 'warning', message, file };
}
