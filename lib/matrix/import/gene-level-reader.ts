import { invalidInput, invalidOption, type Warning } from '../../errors.js';
import { matchIds } from '../../tables/match-ids.js';
import { grouped, someNames } from '../../wording.js';
import type { Block } from '../block.js';
import { type GeneFacts, readGeneFacts } from '../gene-facts.js';
import { groupByName, repeatedNames } from '../name-lists.js';
import { isCellMatrix } from '../sparse/cell-folder.js';
import { sumRows } from '../sum-groups.js';
import { readCellCounts } from './cell-counts.js';
import { namesProgram } from './column-plan.js';
import { type CountFile, readCountFile } from './count-file.js';
import { asFeatures } from './features.js';
import { checkSameRows, haveSameOrder } from './join.js';
import type { ReadCountsOptions } from './options.js';
import { TranscriptSummer } from './sum-transcripts.js';
import { dateLikeNames, doubtsOfTable, warnOfDates } from './suspicions.js';
import { ownMap, readTx2gene, type TranscriptMap } from './transcript-map.js';

/** Reads files one after another, each to one row for each gene, and checks that they agree. */
export class GeneLevelReader {
  /** Set once a file of transcripts has been read. */
  summer: TranscriptSummer | undefined;
  /** The first file, before any summing to genes. */
  private first: CountFile | undefined;
  private facts: GeneFacts | undefined;

  constructor(
    private readonly options: ReadCountsOptions,
    private readonly warnings: Warning[],
  ) {}

  /** The annotation, read only once since it may be a pipe. */
  async geneFacts(wantsTranscripts: boolean): Promise<GeneFacts | undefined> {
    const { annotation } = this.options;
    if (annotation === undefined || this.facts) return this.facts;
    this.facts = await readGeneFacts(annotation, wantsTranscripts, this.options);
    this.warnings.push(...this.facts.warnings);
    return this.facts;
  }

  /** Several paths are matrices whose cells are added up together. */
  async read(paths: readonly string[]): Promise<CountFile> {
    const raw = await (this.options.cells !== undefined || isCellMatrix(paths[0])
      ? readCellCounts(paths, this.options, this.warnings)
      : readCountFile(paths[0], this.options, this.warnings));
    const block = this.options.asFeatures ? asFeatures(raw, this.warnings) : raw.block;
    const read = { ...raw, block: this.withDistinctIds({ ...raw, block }) };
    if (read.isNotCounts) {
      const { file } = read;
      const message = `${file} says that it holds other values than counts. Normalizing or testing them gives wrong results. Give the raw counts.`;
      this.warnings.push({ code: 'LOOKS_NORMALIZED', level: 'warning', message, file });
    } else if (!namesProgram(read.kind) && !read.block.abundances) {
      this.warnings.push(...doubtsOfTable(read.file, read.block));
    }
    if (!this.first && !this.options.keepTranscripts) {
      const map = await this.findMap(read);
      this.summer = map && new TranscriptSummer(map);
    }
    const first = (this.first ??= read);
    if (first.isTranscripts !== read.isTranscripts && !this.options.keepTranscripts) {
      const [ofTranscripts, other] = first.isTranscripts ? [first, read] : [read, first];
      throw invalidInput(
        `${ofTranscripts.file} has ${ofTranscripts.kind}'s estimates for transcripts, and ${other.file} does not. ` +
          'Give files of one kind, or first merge each kind alone.',
      );
    }
    checkSameRows(
      first,
      read,
      first.isTranscripts || this.summer ? 'transcripts' : 'genes',
      this.options.fillMissing ?? false,
    );
    return this.summer ? { ...read, block: this.summer.sum(read, this.options.asFeatures) } : read;
  }

  private withDistinctIds({ file, block }: CountFile): Block {
    const first = this.first?.block;
    if (first && haveSameOrder(block.geneIds, first.geneIds)) {
      // Sharing these saves checking them again, and the memory of a thousand copies.
      const added = Object.entries(block.genes).filter(
        ([name]) => !Object.hasOwn(first.genes, name),
      );
      return { ...block, geneIds: first.geneIds, genes: Object.fromEntries(added) };
    }
    warnOfDates(file, block, this.warnings);
    const repeated = repeatedNames(block.geneIds);
    if (repeated.length === 0) return block;
    const fact = `${file} has more than one row for ${someNames(repeated)}`;
    if (!this.options.sumDuplicates) {
      const dates =
        dateLikeNames(repeated).length > 0
          ? ' A spreadsheet has turned different symbols, such as MARC1 and MARCH1, into one date.'
          : '';
      throw invalidInput(
        `${fact}.${dates} Make the repeated IDs distinct, or add up their rows with --sum-duplicates.`,
      );
    }
    const groups = groupByName(block.geneIds);
    const message =
      `${fact}. Its ${grouped(block.geneIds.length)} rows were added up to ${grouped(groups.names.length)}` +
      (block.lengths ? ', and their lengths dropped; -a gives those of the genes.' : '.');
    this.warnings.push({ code: 'DUPLICATES_SUMMED', level: 'notice', message, file });
    return sumRows(block, groups);
  }

  /** What the rows of the first file, and so of all, are summed to genes by. */
  private async findMap({
    file,
    kind,
    block,
    isTranscripts,
  }: CountFile): Promise<TranscriptMap | undefined> {
    const { tx2gene } = this.options;
    if (tx2gene !== undefined) {
      const map = await readTx2gene(
        tx2gene,
        isTranscripts ? block.geneIds : [],
        this.options,
        this.warnings,
      );
      if (isTranscripts || this.holdsTranscripts(block, map)) return map;
      const message = `${file} does not hold the transcripts of ${map.genes.source}, so --tx2gene was not used.`;
      this.warnings.push({ code: 'TX2GENE_UNUSED', level: 'warning', message, file });
    }
    if (!isTranscripts) return undefined;
    const facts = await this.geneFacts(true);
    const map = facts ? { genes: facts.transcripts } : ownMap(block);
    if (map) return map;
    if (this.options.asFeatures)
      throw invalidOption(
        `${file} does not say which gene each transcript is of. Give --tx2gene FILE, or an annotation with -a.`,
      );
    throw invalidOption(
      `${file} has ${kind}'s estimates for transcripts. To sum them to genes, give --tx2gene FILE ` +
        'or an annotation with -a. To keep them, give --keep-transcripts.',
    );
  }

  /** A spike-in has one ID as a transcript and as a gene, so a single match proves nothing. */
  private holdsTranscripts({ geneIds }: Block, { genes: { geneOf } }: TranscriptMap): boolean {
    const [asTranscripts, asGenes] = [geneOf.keys(), new Set(geneOf.values())].map(
      (ids) => matchIds(geneIds, [...ids]).matched,
    );
    return asTranscripts > 0 && asTranscripts >= asGenes;
  }
}
