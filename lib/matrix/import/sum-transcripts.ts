// Sums transcripts to genes as tximport does (Soneson, Love and Robinson 2015).
import { invalidInput, type Warning } from '../../errors.js';
import { matchIds } from '../../tables/match-ids.js';
import { grouped, percent, someNames } from '../../wording.js';
import { type Block, mapMetadata } from '../block.js';
import type { Cell } from '../metadata.js';
import type { Groups } from '../name-lists.js';
import { sumRows } from '../sum-groups.js';
import type { CountFile } from './count-file.js';
import type { TranscriptMap } from './transcript-map.js';

/** How well the transcripts were found in the map. Those that were not are left out. */
export interface TranscriptMatch {
  /** Different transcripts, in all files. */
  readonly total: number;
  readonly matched: number;
  /** The matched transcripts' share of all reads. */
  readonly readFraction: number;
}

/** Spike-ins and patches go unmatched in a sound analysis, but hold few of its reads. */
const WARN_BELOW = 0.95;

/** Sums each file as it is read, so that only one is ever in memory by transcript. */
export class TranscriptSummer {
  private readonly known: readonly string[];
  private latest: { ids: readonly string[]; groups: Groups; genes: Block['genes'] } | undefined;
  private readonly seen = new Set<string>();
  private readonly unmatched = new Set<string>();
  private withoutVersion = 0;
  private reads = 0;
  private matchedReads = 0;

  constructor(readonly map: TranscriptMap) {
    this.known = [...map.genes.geneOf.keys()];
  }

  /** With `keepsRows`, each transcript is only given its gene. */
  sum({ file, block }: CountFile, keepsRows = false): Block {
    const ids = block.geneIds;
    if (this.latest?.ids !== ids) {
      const groups = this.group(file, ids);
      const { nameOfGene } = this.map;
      const names = groups.names.map((gene) => nameOfGene?.get(gene) ?? null);
      this.latest = { ids, groups, genes: names.some(Boolean) ? { gene_name: names } : {} };
    }
    const { groups, genes } = this.latest;
    block.values.forEach((count, at) => {
      this.reads += count;
      if (groups.groupOf[at % ids.length] >= 0) this.matchedReads += count;
    });
    if (!keepsRows) return { ...sumRows({ ...block, genes: {} }, groups), genes };
    const ofTranscripts = (cells: readonly Cell[]): Cell[] =>
      Array.from(groups.groupOf, (gene) => cells[gene] ?? null);
    return { ...block, genes: mapMetadata({ gene_id: groups.names, ...genes }, ofTranscripts) };
  }

  finish(warnings: Warning[]): TranscriptMatch {
    const { source } = this.map.genes;
    const total = this.seen.size;
    const matched = total - this.unmatched.size;
    const readFraction = this.matchedReads / this.reads;
    const isPoor = readFraction < WARN_BELOW || matched / total < WARN_BELOW;
    const message = [
      `${grouped(matched)} of ${grouped(total)} transcripts (${percent(matched / total)}), with ` +
        `${percent(readFraction)} of the reads, have a gene in ${source}.`,
      this.withoutVersion > 0 &&
        `${grouped(this.withoutVersion)} match only without their versions.`,
      matched < total && `The others are left out: ${someNames([...this.unmatched])}.`,
      isPoor && 'Check that it is of the release that the transcripts were quantified against.',
    ]
      .filter(Boolean)
      .join(' ');
    warnings.push(
      isPoor
        ? { code: 'TRANSCRIPTS_UNMATCHED', level: 'warning', message }
        : { code: 'TRANSCRIPTS_MATCHED', level: 'notice', message },
    );
    return { total, matched, readFraction };
  }

  private group(file: string, ids: readonly string[]): Groups {
    const { indices, matched, withoutVersion } = matchIds(ids, this.known);
    if (matched === 0) {
      throw invalidInput(
        `None of the transcripts of ${file} is in ${this.map.genes.source}: they are like ${someNames(ids.slice(0, 2))}, ` +
          `and its own ${someNames(this.known.slice(0, 2)) || 'are missing'}. ` +
          'Give the map of the transcriptome that was quantified against.',
      );
    }
    this.withoutVersion = Math.max(this.withoutVersion, withoutVersion);
    const genes = ids.map((id, at) => {
      this.seen.add(id);
      if (indices[at] >= 0) return this.map.genes.require(this.known[indices[at]]);
      this.unmatched.add(id);
      return undefined;
    });
    const names = [...new Set(genes)].filter((gene) => gene !== undefined).sort();
    const rowOfGene = new Map<unknown, number>(names.map((gene, row) => [gene, row]));
    return { names, groupOf: Int32Array.from(genes, (gene) => rowOfGene.get(gene) ?? -1) };
  }
}
