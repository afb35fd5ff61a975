// Reading and writing BAM files record by record, so that the benchmark needs no samtools.
import { BgzfWriter, readInflated } from './bgzf.js';
import { type BamHeader, decodeHeader, encodeHeader } from './format.js';

export interface RecordBatch {
  readonly header: BamHeader;
  /** Whole records, each with its leading length. */
  readonly records: readonly Buffer[];
}

export async function* readBam(path: string): AsyncGenerator<RecordBatch> {
  let header: BamHeader | undefined;
  let unread = Buffer.alloc(0);
  try {
    for await (const chunk of readInflated(path)) {
      unread = Buffer.concat([unread, chunk]);
      let start = 0;
      if (!header) {
        const decoded = decodeHeader(unread);
        if (!decoded) continue;
        ({ header, size: start } = decoded);
      }
      const records: Buffer[] = [];
      while (start + 4 <= unread.length) {
        const end = start + 4 + unread.readUInt32LE(start);
        if (end > unread.length) break;
        records.push(unread.subarray(start, end));
        start = end;
      }
      unread = unread.subarray(start);
      yield { header, records };
    }
    if (!header || unread.length > 0) throw new Error('unexpected end of file');
  } catch (cause) {
    throw new Error(`Cannot read ${path} as BAM: ${(cause as Error).message}`, { cause });
  }
}

export async function readFirstRecord(
  path: string,
): Promise<{ header: BamHeader; record: Buffer }> {
  for await (const { header, records } of readBam(path)) {
    if (records.length > 0) return { header, record: records[0] };
  }
  throw new Error(`${path} holds no reads.`);
}

/** Starts a BAM file. Write whole records to the result, then close it. */
export async function createBam(path: string, header: BamHeader): Promise<BgzfWriter> {
  const writer = await BgzfWriter.create(path);
  writer.write(encodeHeader(header));
  writer.endBlock();
  return writer;
}
