// Opens any input of text, to be read as a stream or whole.
import { constants, isUtf8 } from 'node:buffer';

import { TallyseqError, throwIfAborted, type Warning } from '../errors.js';
import { refuseBinary } from './binary-formats.js';
import { type ByteSource, peek, type Peeked, readFully, sourceOfPieces } from './byte-source.js';
import { noFinalLineBreak } from './cut-files.js';
import type * as Gunzip from './gunzip.js';
import { closeInputFile, fileSource, type InputFile, openInputFile } from './input-file.js';
import { zeroByte } from './line-chunks.js';
import { encodingOf, judgeEncoding, type TextOptions, toUtf8 } from './text-encoding.js';
import { countLines } from './text-lines.js';

export interface TextFileOptions extends TextOptions, Gunzip.GunzipOptions {
  /** What the file should be, for messages: "a sample sheet". */
  readonly expected: string;
}

export interface Input extends Peeked {
  /** As messages name it. */
  readonly file: string;
  /** Set if the source is the very bytes of a regular file, which can then be read in ranges. */
  readonly plainFile?: InputFile;
}

export interface WholeText {
  /** As messages name it. */
  readonly file: string;
  /** UTF-8 without a byte-order mark, in lines that end in LF or CRLF. */
  readonly bytes: Buffer;
  readonly warnings: Warning[];
}

const LF = 0x0a;
const CR = 0x0d;
const END_OF_FILE_MARK = 0x1a;
const BYTE_ORDER_MARK = Buffer.from('\uFEFF');
const PIECE_BYTES = 4 << 20;
/** Parsers index with 32-bit integers. */
const MAX_BYTES = Math.min(constants.MAX_LENGTH, 2 ** 31 - 2);

/** Opens a file, a pipe or `-`, undoes any gzip or bgzip, and closes it once `use` settles. */
export async function withInput<Result>(
  path: string,
  options: TextFileOptions,
  use: (input: Input) => Promise<Result>,
): Promise<Result> {
  throwIfAborted(options.signal);
  const opened = openInputFile(path);
  const file = opened.path;
  let inflated: AsyncGenerator<Buffer, void> | undefined;
  try {
    const stored = await peek(fileSource(opened, options.signal));
    if (stored.head[0] !== 0x1f || stored.head[1] !== 0x8b) {
      return await use({
        ...stored,
        file,
        ...(opened.size !== undefined && { plainFile: opened }),
      });
    }
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- zlib is slow to load
    const { gunzip } = require('./gunzip.js') as typeof Gunzip;
    inflated = gunzip(file, stored.source, options);
    return await use({ ...(await peek(sourceOfPieces(inflated))), file });
  } finally {
    await inflated?.return();
    closeInputFile(opened);
  }
}

async function* fromUtf16({ file, source }: Input, encoding: string): AsyncGenerator<Buffer, void> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  const piece = Buffer.allocUnsafeSlow(1 << 16);
  for (let stream = true; stream;) {
    const count = await readFully(source, piece);
    stream = count === piece.length;
    try {
      yield Buffer.from(decoder.decode(piece.subarray(0, count), { stream }));
    } catch (cause) {
      const message = `${file} is truncated or corrupt UTF-16 text. Save it again, as UTF-8.`;
      throw new TallyseqError('INPUT_DAMAGED', message, { cause });
    }
  }
}

/** Excel for Mac ends lines so. Its files still have line feeds inside quoted cells. */
function endsLinesWithReturn(head: Buffer): boolean {
  if (!head.includes(CR)) return false;
  const text = head.toString('latin1').replace(/"[^"]*"/g, '""');
  // A tool that appends a final line feed does not change the kind of file.
  return !text.slice(0, -1).includes('\n') && /\r[^\r\n]/.test(text);
}

/** Makes an input one that can be split at its bytes: not UTF-16, and with a line feed after each line. */
export async function asLines(
  input: Input,
  options: TextFileOptions,
): Promise<Omit<Input, 'head'>> {
  const { file } = input;
  refuseBinary(file, input.head, options.expected);
  // Of the encodings, only UTF-16 has zero bytes. The others can wait until the lines are cut.
  const encoding = input.head.includes(0) ? encodingOf(input.head, options.encoding) : undefined;
  const lines = encoding?.startsWith('utf-16')
    ? { file, ...(await peek(sourceOfPieces(fromUtf16(input, encoding)))) }
    : input;
  if (!endsLinesWithReturn(lines.head)) return lines;
  const read: ByteSource['read'] = async (target) => {
    const count = await lines.source.read(target);
    for (let at = 0; at < count; at++) if (target[at] === CR) target[at] = LF;
    return count;
  };
  return { file, source: { read } };
}

function checkSize(file: string, size: number): void {
  if (size <= MAX_BYTES) return;
  const message = `${file} is larger than the limit of 2 GiB for a table. Split it by samples.`;
  throw new TallyseqError('LIMIT_EXCEEDED', message);
}

export async function readToEnd({ file, source, plainFile }: Omit<Input, 'head'>): Promise<Buffer> {
  const expected = plainFile?.size ?? 1 << 16;
  checkSize(file, expected);
  const pieces: Buffer[] = [];
  let total = 0;
  for (let size = expected + 1; ; size = PIECE_BYTES) {
    const piece = Buffer.allocUnsafeSlow(size);
    const filled = await readFully(source, piece);
    pieces.push(piece.subarray(0, filled));
    checkSize(file, (total += filled));
    if (filled < size) return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
  }
}

/** Text that was copied from Markdown has ``` around it. Its first line stays, as a blank one. */
function withoutCodeFence(bytes: Buffer): Buffer {
  const opening = /^```\w*\r?(?=\n)/.exec(bytes.toString('latin1', 0, 20))?.[0];
  if (!opening) return bytes;
  const closing = /(?<=\n)```\s*$/.exec(bytes.subarray(-20).toString('latin1'))?.[0] ?? '';
  return bytes.subarray(opening.length, bytes.length - closing.length);
}

export async function wholeText(input: Input, options: TextFileOptions): Promise<WholeText> {
  const { file } = input;
  const raw = await readToEnd(await asLines(input, options));
  const zero = raw.indexOf(0);
  if (zero >= 0) throw zeroByte().at(file, countLines(raw.subarray(0, zero + 1)));
  if (raw.length > constants.MAX_STRING_LENGTH && !isUtf8(raw)) {
    const message = `${file} is larger than the limit of 512 MiB for text in a code page. Save it as UTF-8.`;
    throw new TallyseqError('LIMIT_EXCEEDED', message);
  }
  let unmarked = raw.at(-1) === END_OF_FILE_MARK ? raw.subarray(0, -1) : raw;
  while (unmarked.subarray(0, 3).equals(BYTE_ORDER_MARK)) unmarked = unmarked.subarray(3);
  const decoded = toUtf8(unmarked, options.encoding);
  const warnings = decoded.doubt ? [judgeEncoding(file, decoded.doubt)] : [];
  const bytes = withoutCodeFence(decoded.bytes);
  if (bytes.length > 0 && bytes.at(-1) !== LF) {
    warnings.push(noFinalLineBreak(file, countLines(bytes)));
  }
  return { file, bytes, warnings };
}

/** All the text of a file, a pipe or `-`. */
export function readText(path: string, options: TextFileOptions): Promise<WholeText> {
  return withInput(path, options, (input) => wholeText(input, options));
}

/** A file of any size, whose lines are then for `toUtf8`. A byte-order mark may start any of them. */
export function withTextSource<Result>(
  path: string,
  options: TextFileOptions,
  use: (input: Omit<Input, 'head'>) => Promise<Result>,
): Promise<Result> {
  return withInput(path, options, async (input) => use(await asLines(input, options)));
}
