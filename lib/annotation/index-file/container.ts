// The bytes of an index, which docs/annotations.md describes: a header, then blocks of numbers or JSON.
import { invalidInput, TallyseqError } from '../../errors.js';
import { readFully } from '../../io/byte-source.js';
import type { Input } from '../../io/text-file.js';
import { sharedColumn } from '../shared-column.js';
import { Checksum } from './checksum.js';

const MAGIC = Buffer.from('tallyseq-index\0\0');
const VERSION = 1;
/** After the magic come the version, and the size and checksum of the header. */
const PREFIX_BYTES = MAGIC.length + 12;
const MAX_HEADER_BYTES = 16 << 20;
/** Small enough to stay in the processor's cache while it is checked and widened. */
const PIECE_BYTES = 1 << 18;

/** From the narrowest. */
const NUMBERS = { u8: Uint8Array, u16: Uint16Array, u32: Uint32Array, f64: Float64Array };
type NumberType = keyof typeof NUMBERS;
type Column = Uint8Array | Uint16Array | Uint32Array | Float64Array;

/** Stands for an array in the header: its block, and what to make of that. */
type Reference = readonly [block: number, type: NumberType | 'json'];
interface Header<About> {
  readonly about: About;
  /** Nested objects, with a reference in place of each array. */
  readonly contents: object;
  readonly blocks: readonly (readonly [storedAs: NumberType, count: number])[];
}

export function isIndex({ head }: Pick<Input, 'head'>): boolean {
  return MAGIC.equals(head.subarray(0, MAGIC.length));
}

function typeOf(numbers: Column): NumberType {
  return (
    (Object.keys(NUMBERS) as NumberType[]).find((type) => numbers instanceof NUMBERS[type]) ?? 'u8'
  );
}

function bytesOf({ buffer, byteOffset, byteLength }: Column): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

/** All the numbers of an annotation are whole, and none is negative. */
function narrowed(numbers: Column): Column {
  let most = 0;
  for (let at = 0; at < numbers.length; at++) most = Math.max(most, numbers[at]);
  const Narrowest = Object.values(NUMBERS).find((Type) => most < 256 ** Type.BYTES_PER_ELEMENT);
  return new (Narrowest ?? Float64Array)(numbers);
}

function mapArrays(tree: unknown, change: (array: unknown[] | Column) => unknown): unknown {
  if (Array.isArray(tree) || ArrayBuffer.isView(tree)) return change(tree as unknown[] | Column);
  if (!(tree instanceof Object)) return tree;
  return Object.fromEntries(
    Object.entries(tree).map(([name, branch]) => [name, mapArrays(branch, change)]),
  );
}

function wordsOf(...values: number[]): Buffer {
  return bytesOf(Uint32Array.from(values));
}

/** Equal arrays, such as the exons that are counted and those of the transcripts, share a block. */
export function packIndex(about: object, contents: object): Uint8Array[] {
  const blocks: Column[] = [];
  const references = mapArrays(contents, (array): Reference => {
    const isList = Array.isArray(array);
    const stored = isList ? Buffer.from(JSON.stringify(array)) : narrowed(array);
    const known = blocks.findIndex(
      (block) => typeOf(block) === typeOf(stored) && bytesOf(block).equals(bytesOf(stored)),
    );
    return [known < 0 ? blocks.push(stored) - 1 : known, isList ? 'json' : typeOf(array)];
  });
  const header = Buffer.from(
    JSON.stringify({
      about,
      contents: references,
      blocks: blocks.map((block) => [typeOf(block), block.length]),
    }),
  );
  const body = blocks.map(bytesOf);
  const ofBody = body.reduce((checksum, bytes) => checksum.add(bytes), new Checksum());
  const prefix = wordsOf(VERSION, header.length, new Checksum().add(header).value);
  return [MAGIC, prefix, header, ...body, wordsOf(ofBody.value)];
}

/** Reads an index from start to end, so it may come through a pipe. */
export class IndexReader {
  constructor(private readonly input: Input) {}

  async header<About>(): Promise<Header<About>> {
    const prefix = await this.fill(Buffer.alloc(PREFIX_BYTES));
    const [version, size, checksum] = [0, 4, 8].map((at) => prefix.readUInt32LE(MAGIC.length + at));
    if (version !== VERSION) {
      throw invalidInput(
        `${this.input.file} is an index of version ${version}, and this tallyseq reads version ${VERSION}. ` +
          'Update tallyseq, or make the index again with tallyseq index.',
      );
    }
    const bytes = await this.fill(Buffer.alloc(Math.min(size, MAX_HEADER_BYTES)));
    if (new Checksum().add(bytes).value !== checksum)
      throw this.damaged('the checksum of its header is wrong');
    return JSON.parse(bytes.toString()) as Header<About>;
  }

  /** Checks all the blocks, and returns `wanted`, a part of the contents, with its arrays. */
  async arrays<Wanted>({ blocks }: Header<unknown>, wanted: Wanted): Promise<Wanted> {
    const targets = blocks.map(() => new Map<Reference[1], Column>());
    const targetOf = (reference: unknown): Column => {
      const [block, type] = reference as Reference;
      const target =
        targets[block].get(type) ??
        sharedColumn<Column>(NUMBERS[type === 'json' ? 'u8' : type], blocks[block][1]);
      targets[block].set(type, target);
      return target;
    };
    mapArrays(wanted, targetOf);

    const checksum = new Checksum();
    const piece = new ArrayBuffer(PIECE_BYTES);
    for (const [block, [storedAs, count]] of blocks.entries()) {
      const Stored = NUMBERS[storedAs];
      const step = PIECE_BYTES / Stored.BYTES_PER_ELEMENT;
      for (let at = 0; at < count; at += step) {
        const numbers = new Stored(piece, 0, Math.min(step, count - at));
        checksum.add(await this.fill(bytesOf(numbers)));
        for (const target of targets[block].values()) target.set(numbers, at);
      }
    }
    const stated = (await this.fill(Buffer.alloc(4))).readUInt32LE();
    if (stated !== checksum.value) throw this.damaged('its checksum is wrong');
    if ((await this.input.source.read(Buffer.alloc(1))) > 0)
      throw this.damaged('more follows its end');
    return mapArrays(wanted, (reference): unknown => {
      const target = targetOf(reference);
      return reference[1] === 'json' ? JSON.parse(bytesOf(target).toString()) : target;
    }) as Wanted;
  }

  private async fill(bytes: Buffer): Promise<Buffer> {
    if ((await readFully(this.input.source, bytes)) === bytes.length) return bytes;
    throw this.damaged('it is cut short');
  }

  private damaged(problem: string): TallyseqError {
    return new TallyseqError(
      'INPUT_DAMAGED',
      `The index ${this.input.file} is damaged: ${problem}. Copy it again, or make it again with tallyseq index.`,
    );
  }
}
