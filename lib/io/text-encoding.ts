import { isUtf8 } from 'node:buffer';

import { TallyseqError } from '../errors.js';
import { type ByteSource, readFully, sourceOfPieces } from './byte-source.js';

const LF = 0x0a;
const CR = 0x0d;

/** What Windows-1252 has at 0x80 to 0x9f, where Latin-1 has control codes that no text uses. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Decodes a piece of text as UTF-8 if it is valid as such, and as Latin-1 if not. */
export function decodeText(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString('utf8');
  return bytes
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252[control.charCodeAt(0) - 0x80]);
}

/** Recognises UTF-16 by its byte-order mark, or else by the zero halves of ASCII characters. */
export function detectUtf16(head: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const zeros = Array.from(head.subarray(0, 6), (byte) => (byte === 0 ? '0' : 'x')).join('');
  if (zeros === 'x0x0x0') return 'utf-16le';
  return zeros === '0x0x0x' ? 'utf-16be' : undefined;
}

export function utf16ToUtf8(path: string, source: ByteSource, encoding: string): ByteSource {
  const decoder = new TextDecoder(encoding, { fatal: true });
  const input = Buffer.allocUnsafeSlow(1 << 16);
  let ended = false;
  return sourceOfPieces(async () => {
    if (ended) return undefined;
    const count = await readFully(source, input);
    ended = count < input.length;
    try {
      return Buffer.from(decoder.decode(input.subarray(0, count), { stream: !ended }));
    } catch (cause) {
      const message = `${path} is truncated or corrupt UTF-16 text. Save it again, as UTF-8.`;
      throw new TallyseqError('INPUT_DAMAGED', message, { cause });
    }
  });
}

/** Whether lines end in a lone carriage return, as Excel for Mac writes them. */
export function hasCarriageReturnLines(head: Buffer): boolean {
  const firstReturn = head.indexOf(CR);
  if (firstReturn < 0 || firstReturn === head.length - 1) return false;
  // A tool that appends a final line feed does not change the kind of file.
  const firstFeed = head.indexOf(LF);
  return firstFeed < 0 || (firstFeed === head.length - 1 && firstReturn < firstFeed - 2);
}

export function carriageReturnsToLineFeeds(source: ByteSource): ByteSource {
  return {
    async read(target) {
      const count = await source.read(target);
      for (let at = 0; at < count; at++) if (target[at] === CR) target[at] = LF;
      return count;
    },
  };
}
