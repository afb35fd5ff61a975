import { invalidInput } from '../errors.js';
import type { ByteSource } from './byte-source.js';
import { withTextSource } from './text-file.js';

const CHUNK_BYTES = 1 << 20;
const LONGEST_NAME = 4096;
const LF = 0x0a;
const SPACE = 0x20;
const NAME_MARK = 0x3e;
const UNKNOWN = 0x3f;
/** Blank lines, comments and a byte-order mark may come before the first name. */
const PREAMBLE = /^(\xef\xbb\xbf)?(\s|[;#][^\n]*\n)*>/;

/** Picks the wanted bases out of one sequence as it streams past. */
class Picker {
  readonly bases: Buffer;
  /** Indices into `positions`, by position. */
  private readonly order: number[];
  private next = 0;
  private passed = 0;

  constructor(private readonly positions: readonly number[]) {
    this.bases = Buffer.alloc(positions.length, UNKNOWN);
    this.order = [...positions.keys()].sort((a, b) => positions[a] - positions[b]);
  }

  take(bytes: Buffer, start: number, end: number): void {
    const { order, positions } = this;
    const reached = this.passed + end - start;
    for (; this.next < order.length && positions[order[this.next]] <= reached; this.next++) {
      const offset = positions[order[this.next]] - this.passed - 1;
      if (offset >= 0) this.bases[order[this.next]] = bytes[start + offset];
    }
    this.passed = reached;
  }
}

/** Reads piecewise rather than by line, since some files have a whole chromosome on one line. */
async function scan(
  path: string,
  source: ByteSource,
  pickerFor: (name: string) => Picker | undefined,
): Promise<void> {
  const buffer = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  let picker: Picker | undefined;
  let nameLine: Buffer | undefined;
  let atLineStart = true;
  for (
    let isFirst = true, size;
    (size = await source.read(buffer)) > 0 || isFirst;
    isFirst = false
  ) {
    const bytes = buffer.subarray(0, size);
    let start = isFirst ? startOfFirstName(path, bytes) : 0;
    while (start < size) {
      const lineFeed = bytes.indexOf(LF, start);
      let end = lineFeed < 0 ? size : lineFeed;
      if (atLineStart && bytes[start] === NAME_MARK) nameLine = Buffer.alloc(0);
      if (nameLine) {
        nameLine = Buffer.concat([nameLine, bytes.subarray(start, end)]).subarray(0, LONGEST_NAME);
      } else {
        while (end > start && bytes[end - 1] <= SPACE) end--;
        picker?.take(bytes, start, end);
      }
      atLineStart = lineFeed >= 0;
      if (atLineStart && nameLine) {
        picker = pickerFor(nameLine.toString('utf8', 1).trim().split(/\s/)[0]);
        nameLine = undefined;
      }
      start = atLineStart ? lineFeed + 1 : size;
    }
  }
}

function startOfFirstName(path: string, head: Buffer): number {
  const preamble = PREAMBLE.exec(head.toString('latin1', 0, LONGEST_NAME));
  if (preamble) return preamble[0].length - 1;
  throw invalidInput(
    `${path}, line 1: it is not FASTA, which starts with '>'. Give the genome's sequences.`,
  );
}

/**
 * The bases at the given positions (counted from 1) of the named sequences, in upper case and in
 * the order asked for. A base past the end is `?`, and a sequence that the file lacks is absent.
 */
export async function fetchBases(
  path: string,
  wanted: ReadonlyMap<string, readonly number[]>,
  signal: AbortSignal | undefined,
): Promise<Map<string, string>> {
  const pickers = new Map<string, Picker>();
  const pickerFor = (fullName: string): Picker | undefined => {
    // Databases append their own fields to a name, after a bar.
    const name = wanted.has(fullName) ? fullName : fullName.split('|')[0];
    const positions = wanted.get(name);
    if (positions) pickers.set(name, new Picker(positions));
    return pickers.get(name);
  };
  await withTextSource(path, { expected: 'a genome', signal }, ({ source }) =>
    scan(path, source, pickerFor),
  );
  return new Map(
    [...pickers].map(([name, { bases }]) => [name, bases.toString('latin1').toUpperCase()]),
  );
}
