// Inputs cut or converted from the workload, so that every case also runs on a user's own files.
import { execFile } from 'node:child_process';
import { createReadStream, createWriteStream } from 'node:fs';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { createGzip } from 'node:zlib';
import { readInflated } from '../bam/bgzf.js';
import { createBam, readBam, readFirstRecord } from '../bam/files.js';
import { FIELD, FLAG } from '../bam/format.js';
import { formatSamHeader, formatSamLine } from '../bam/sam-text.js';
import { prepareQcInputs } from '../qc/peers.js';
import { type Cache, fileKey } from './cache.js';
import { hashBytes } from './hash.js';
import { LAUNCHER } from './measure.js';

export const SMALL_BAM_COUNT = 96;

const run = promisify(execFile);

function readText(path: string): AsyncIterable<Buffer> {
  return path.endsWith('.gz') ? readInflated(path) : createReadStream(path);
}

async function* keepLines(path: string, keep: (line: string) => boolean): AsyncGenerator<string> {
  let unfinished = '';
  for await (const chunk of readText(path)) {
    const lines = (unfinished + chunk.toString('latin1')).split(/(?<=\n)/);
    unfinished = lines[lines.length - 1].endsWith('\n') ? '' : (lines.pop() ?? '');
    yield lines.filter(keep).join('');
  }
  if (keep(unfinished)) yield unfinished;
}

/** Copies each record to the output that `choose` gives the index of, if there is one. */
async function splitBam(
  source: string,
  outputs: readonly string[],
  choose: (record: Buffer) => number,
): Promise<void> {
  const { header } = await readFirstRecord(source);
  const writers = await Promise.all(outputs.map((output) => createBam(output, header)));
  for await (const { records } of readBam(source)) {
    for (const record of records) {
      const index = choose(record);
      if (index >= 0 && index < writers.length) writers[index].write(record);
    }
    for (const writer of writers) await writer.drain();
  }
  for (const writer of writers) await writer.close();
}

/** Sampling by name keeps mates and multiple placements together. */
function nameHash(record: Buffer): number {
  return hashBytes(record.subarray(FIELD.name, FIELD.name + record[FIELD.nameLength]));
}

export class DerivedInputs {
  constructor(private readonly cache: Cache) {}

  plainAnnotation(source: string): Promise<string> {
    if (!source.endsWith('.gz')) return Promise.resolve(source);
    return this.file('plain.gtf', [source], (target) => writeFile(target, readText(source)));
  }

  gzippedAnnotation(source: string): Promise<string> {
    if (source.endsWith('.gz')) return Promise.resolve(source);
    return this.file('gzipped.gtf.gz', [source], (target) =>
      pipeline(createReadStream(source), createGzip(), createWriteStream(target)),
    );
  }

  index(source: string): Promise<string> {
    return this.file('genes.tsi', [source], (target) =>
      run(process.execPath, [LAUNCHER, 'index', '-a', source, '-o', target]),
    );
  }

  /** The workload has no genome, so it is written against the reads' consensus, which is not kept. */
  cram(source: string): Promise<string> {
    return this.file('reads.cram', [source], async (target) => {
      const genome = `${target}.fa`;
      const sameLength = ['-a', '--show-del', 'yes', '--show-ins', 'no'];
      await run('samtools', ['consensus', '-m', 'simple', ...sameLength, '-o', genome, source]);
      await run('samtools', ['view', '-@', '2', '-C', '-T', genome, '-o', target, source]);
      await rm(genome);
    });
  }

  /** Every tenth gene. */
  tenthOfAnnotation(source: string): Promise<string> {
    const ranks = new Map<string, number>();
    const keep = (line: string): boolean => {
      const id = /gene_id "?([^";]+)/.exec(line)?.[1];
      if (id === undefined) return false;
      // A copy, because a substring would keep its whole chunk of the file in memory.
      if (!ranks.has(id)) ranks.set(Buffer.from(id).toString(), ranks.size);
      return (ranks.get(id) ?? 0) % 10 === 0;
    };
    return this.file('tenth.gtf', [source], (target) =>
      writeFile(target, keepLines(source, keep), 'latin1'),
    );
  }

  tenthOfReads(source: string): Promise<string> {
    return this.file('tenth.bam', [source], (target) =>
      splitBam(source, [target], (record) => nameHash(record) % 10),
    );
  }

  /** The files share a tenth of the reads. */
  async smallBams(source: string): Promise<string[]> {
    const pathsIn = (folder: string): string[] =>
      Array.from({ length: SMALL_BAM_COUNT }, (_, index) => join(folder, `${index + 1}.bam`));
    const choose = (record: Buffer): number => nameHash(record) % (10 * SMALL_BAM_COUNT);
    return pathsIn(
      await this.cache.folder('small-bams', fileKey(source), (folder) =>
        splitBam(source, pathsIn(folder), choose),
      ),
    );
  }

  sam(source: string): Promise<string> {
    async function* text(): AsyncGenerator<string> {
      yield formatSamHeader((await readFirstRecord(source)).header);
      for await (const { header, records } of readBam(source)) {
        yield records.map((record) => `${formatSamLine(record, header)}\n`).join('');
      }
    }
    return this.file('text.sam', [source], (target) => writeFile(target, text(), 'latin1'));
  }

  /**
   * The features and reads on the contig of the first read. Pairs that would lack a mate are left
   * out, because htseq-count 1.99 calls a second read without its first unaligned.
   */
  async oneContig(annotation: string, bam: string): Promise<{ annotation: string; bam: string }> {
    const { header, record: first } = await readFirstRecord(bam);
    const contig = first.readInt32LE(FIELD.contig);
    if (contig < 0) throw new Error(`${bam} starts with an unmapped read; give a sorted file.`);
    const keep = (line: string): boolean => line.startsWith(`${header.contigs[contig].name}\t`);
    const choose = (record: Buffer): number => {
      const isPaired = (record.readUInt16LE(FIELD.flags) & FLAG.paired) !== 0;
      const isWhole = !isPaired || record.readInt32LE(FIELD.mateContig) === contig;
      return record.readInt32LE(FIELD.contig) === contig && isWhole ? 0 : -1;
    };
    return {
      annotation: await this.file('contig.gtf', [annotation, bam], (target) =>
        writeFile(target, keepLines(annotation, keep), 'latin1'),
      ),
      bam: await this.file('contig.bam', [bam], (target) => splitBam(bam, [target], choose)),
    };
  }

  /**
   * Single reads, less the molecules whose reads differ in their fate. htseq-count-barcodes lets
   * those vote, whereas here each gene counts its own.
   */
  undisputedMolecules(annotation: string, bam: string): Promise<string> {
    return this.file('undisputed.bam', [annotation, bam], async (target) => {
      const flags = [
        '--mode',
        'union',
        '-s',
        '0',
        '-R',
        'CORE',
        '-a',
        annotation,
        '-o',
        `${target}.txt`,
      ];
      await run(process.execPath, [LAUNCHER, 'count', ...flags, bam]);
      const report = join(dirname(target), `${basename(bam)}.featureCounts`);
      const fates = (await readFile(report, 'latin1')).split('\n').values();
      const labelsOf = (record: Buffer): string =>
        record.toString('latin1', record.lastIndexOf('CBZ') >>> 0);
      const fateOfLabels = new Map<string, string | undefined>();
      for await (const { records } of readBam(bam)) {
        for (const labels of records.map(labelsOf)) {
          const fate = fates.next().value?.replace(/^\S+/, '');
          fateOfLabels.set(
            labels,
            !fateOfLabels.has(labels) || fateOfLabels.get(labels) === fate ? fate : undefined,
          );
        }
      }
      await splitBam(bam, [target], (record) => (fateOfLabels.get(labelsOf(record)) ? 0 : -1));
      await rm(report);
    });
  }

  qcInputs(annotation: string, bam: string): Promise<string> {
    return this.cache.folder('qc-inputs', [annotation, bam].map(fileKey), (folder) =>
      prepareQcInputs(annotation, bam, folder),
    );
  }

  private async file(
    name: string,
    sources: readonly string[],
    write: (target: string) => Promise<unknown>,
  ): Promise<string> {
    const fill = async (folder: string): Promise<void> => {
      await write(join(folder, name));
    };
    return join(await this.cache.folder(name, sources.map(fileKey), fill), name);
  }
}
