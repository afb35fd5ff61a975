import { TallyseqError, throwIfAborted } from '../errors.js';
import { recogniseBinary } from './binary-formats.js';
import { type ByteSource, peek } from './byte-source.js';
import type * as Gunzip from './gunzip.js';
import { closeInputFile, fileSource, type InputFile, openInputFile } from './input-file.js';
import { type LineChunk, lineChunks } from './line-chunks.js';
import {
  carriageReturnsToLineFeeds,
  detectUtf16,
  hasCarriageReturnLines,
  utf16ToUtf8,
} from './text-encoding.js';

export interface TextFileOptions extends Gunzip.GunzipOptions {
  /** What the file should be, for error messages: "an annotation". */
  readonly expected: string;
  readonly signal?: AbortSignal;
}

export interface TextFile {
  /**
   * The lines, in UTF-8 or Latin-1: `decodeText` turns a piece into a string. A line may end in
   * CRLF, and may start with a byte-order mark, which concatenation puts on any line.
   */
  readonly chunks: AsyncGenerator<LineChunk, void>;
  /** Set if the chunks are the very bytes of a regular file, which can then be read in ranges. */
  readonly plainFile: InputFile | undefined;
}

const HEAD_BYTES = 1 << 16;

/**
 * Opens a local file or pipe of text, and closes it once `use` settles. It undoes gzip, bgzip,
 * UTF-16 and lone carriage returns, which it recognises by content.
 */
export async function withTextSource<Result>(
  path: string,
  options: TextFileOptions,
  use: (source: ByteSource, plainFile: TextFile['plainFile']) => Promise<Result>,
): Promise<Result> {
  throwIfAborted(options.signal);
  const file = openInputFile(path);
  let gunzip: Gunzip.GunzipSource | undefined;
  try {
    let { head, source } = await peek(fileSource(file, options.signal), HEAD_BYTES);
    if (head[0] === 0x1f && head[1] === 0x8b) {
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- zlib is slow to load
      const { GunzipSource } = require('./gunzip.js') as typeof Gunzip;
      gunzip = new GunzipSource(path, source, options);
      ({ head, source } = await peek(gunzip, HEAD_BYTES));
    }
    const binary = recogniseBinary(head);
    if (binary) {
      const message = `${path} is ${binary.kind}, not ${options.expected} in text form.`;
      throw new TallyseqError('INPUT_INVALID', `${message} ${binary.remedy}`);
    }
    const utf16 = detectUtf16(head);
    if (utf16) ({ head, source } = await peek(utf16ToUtf8(path, source, utf16), HEAD_BYTES));
    const endsLinesWithReturn = hasCarriageReturnLines(head);
    if (endsLinesWithReturn) source = carriageReturnsToLineFeeds(source);

    const isPlain = file.size !== undefined && !gunzip && !utf16 && !endsLinesWithReturn;
    return await use(source, isPlain ? file : undefined);
  } finally {
    gunzip?.close();
    closeInputFile(file);
  }
}

/** Like {@link withTextSource}, in chunks of whole lines. */
export function withTextFile<Result>(
  path: string,
  options: TextFileOptions,
  use: (text: TextFile) => Promise<Result>,
): Promise<Result> {
  return withTextSource(path, options, (source, plainFile) =>
    use({ chunks: lineChunks(source), plainFile }),
  );
}
