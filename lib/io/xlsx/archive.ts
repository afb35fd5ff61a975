// A workbook is a zip archive of XML files, which are called parts (ECMA-376).
import { StringDecoder } from 'node:string_decoder';

import type { Entry, ZipFile } from 'yauzl';

import { TallyseqError } from '../../errors.js';
import { takeTurns } from '../../take-turns.js';
import { mostUnpackedBytes } from '../gunzip.js';
import { loadPackage } from '../packages.js';

export interface XmlElement {
  /** Without any namespace prefix, like `parent`. */
  readonly name: string;
  readonly parent: string | undefined;
  /** Their values are as written; `decode` undoes entities such as `&amp;`. */
  readonly attributes: Readonly<Partial<Record<string, string>>>;
  readonly decode: (text: string) => string;
  text: string;
}

const MAX_BYTES = 512 << 20;
/** No workbook nests so deep, or has so long a text: a cell holds 32,767 characters. */
const [MAX_DEPTH, MAX_TEXT] = [100, 1 << 20];
/** Formatting a column can leave a million of these. The next row says its own number. */
const EMPTY_ROWS = /<row [^<>]*(?:\/>|>(?:<c [^<>]*(?:\/>|><\/c>))*<\/row>)(?=<row r=)/g;

export function damagedWorkbook(file: string, cause?: unknown): TallyseqError {
  if (cause instanceof TallyseqError) return cause;
  const message = `${file} is a workbook that is cut short or damaged. Copy or save it again.`;
  return new TallyseqError('INPUT_DAMAGED', message, { cause });
}

/** Reads the parts as streams, so that memory follows what is kept of them. */
export class Archive {
  /** The most bytes that the parts, or a table made of them, may take. */
  readonly limit: number;
  private readonly entries = new Map<string, Entry>();
  private unpackedBytes = 0;

  private constructor(
    readonly file: string,
    size: number,
    private readonly zip: ZipFile,
    private readonly pause: () => Promise<void>,
  ) {
    this.limit = Math.min(MAX_BYTES, mostUnpackedBytes(size));
  }

  static async open(file: string, bytes: Buffer, signal?: AbortSignal): Promise<Archive> {
    try {
      const zip = await loadPackage('read-xlsx').fromBufferPromise(bytes);
      const archive = new Archive(file, bytes.length, zip, takeTurns(signal));
      for await (const entry of zip.eachEntry()) {
        archive.entries.set(entry.fileName.toLowerCase(), entry);
      }
      return archive;
    } catch (cause) {
      throw damagedWorkbook(file, cause);
    }
  }

  has(part: string): boolean {
    return this.entries.has(part.toLowerCase());
  }

  /** Visits each element of a part when it ends, so after its children. An absent part has none. */
  async visit(part: string, visit: (element: XmlElement) => void): Promise<void> {
    const entry = this.entries.get(part.toLowerCase());
    if (!entry) return;
    // The zip package stops a part that outgrows the size that it declares.
    if ((this.unpackedBytes += entry.uncompressedSize) > this.limit) {
      const message = `${this.file} unpacks to more than ${this.limit >> 20} MiB, the limit for a workbook of its size. Save it as CSV.`;
      throw new TallyseqError('LIMIT_EXCEEDED', message);
    }
    await this.parse(entry, visit).catch((cause: unknown) => {
      throw damagedWorkbook(this.file, cause);
    });
  }

  private async parse(entry: Entry, visit: (element: XmlElement) => void): Promise<void> {
    const { Parser } = loadPackage('read-xlsx');
    const { crc32 } = loadPackage('checksum');
    const open: XmlElement[] = [];
    let sinceTag = 0;
    const addText = (text: string): void => {
      const element = open.at(-1);
      if (element) element.text += text;
    };
    const parser = new Parser()
      .on('openTag', (tag, attributes, decode) => {
        const [name, parent] = [tag.slice(tag.indexOf(':') + 1), open.at(-1)?.name];
        open.push({ name, parent, attributes: attributes(), decode, text: '' });
        sinceTag = 0;
      })
      .on('text', (text, decode) => {
        addText(decode(text));
      })
      .on('cdata', addText)
      .on('closeTag', () => {
        visit(open.pop() as XmlElement);
      });
    const decoder = new StringDecoder();
    let checksum = 0;
    for await (const piece of await this.zip.openReadStreamPromise(entry)) {
      checksum = crc32(piece as Buffer, checksum);
      const xml = decoder.write(piece as Buffer).replace(EMPTY_ROWS, '');
      if (sinceTag > MAX_TEXT || open.length > MAX_DEPTH) throw damagedWorkbook(this.file);
      sinceTag += xml.length;
      parser.write(xml);
      await this.pause();
    }
    parser.end();
    if (checksum >>> 0 !== entry.crc32) throw damagedWorkbook(this.file);
  }
}
