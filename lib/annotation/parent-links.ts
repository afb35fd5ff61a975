import { LineError } from '../io/line-chunks.js';
import { excerpt } from '../wording.js';
import { MALFORMED_NAME, NO_NAME } from './name-table.js';
import { Field, type RowBlock } from './row-log.js';
import type { Scan } from './scan-file.js';
import { Key } from './scan-plan.js';

const COMMA = 0x2c;

/** The rows of a GFF3 file that have an ID, and their Parent links. */
export class ParentLinks {
  /** For each ID, one more than the number of the block with its first row, and the place there. */
  private readonly blockOfId: Uint32Array;
  private readonly runOfId: Uint32Array;
  private readonly blocks: readonly RowBlock[];
  /** IDs that are defined again with another Parent, and the line where. */
  private readonly conflicts = new Map<number, number>();
  private readonly genes: { readonly id: number; readonly line: number }[] = [];

  constructor(private readonly scan: Scan) {
    // Undoing escapes adds at most one ID for each name that there is now.
    this.blockOfId = new Uint32Array(scan.names.size * 2);
    this.runOfId = new Uint32Array(scan.names.size * 2);
    this.blocks = [...scan.rows, ...scan.otherRows];
    const geneTypes = [...scan.rowsOfType.keys()].filter((type) => /(^|_|pseudo)gene$/.test(type));
    const isGeneType = new Set(geneTypes.map((type) => scan.names.addText(type)));
    this.blocks.forEach((_, block) => {
      this.indexBlock(block, isGeneType);
    });
  }

  /** The runs among which the first row with this ID lies, at {@link runOf}. */
  runsOf(id: number): Uint32Array | undefined {
    const block = id < this.blockOfId.length ? this.blockOfId[id] : 0;
    return block === 0 ? undefined : this.blocks[block - 1].runs;
  }

  runOf(id: number): number {
    return this.runOfId[id];
  }

  /** The IDs in the value of a Parent attribute. */
  parentsIn(value: number): number[] {
    if (value === NO_NAME) return [];
    const { names } = this.scan;
    if (!names.includesByte(value, COMMA)) return [names.unescaped(value)];
    const ids = names
      .text(value)
      .split(',')
      .map((id) => names.addText(id.trim()));
    return ids.filter((id) => id !== NO_NAME).map((id) => names.unescaped(id));
  }

  requireUnambiguous(id: number): void {
    const line = this.conflicts.get(id);
    if (line === undefined) return;
    throw new LineError(
      'INPUT_INVALID',
      `the ID ${excerpt(this.scan.names.text(id))} is also used on another line, with another ` +
        'Parent, so the gene of its children is unclear. Make the IDs unique.',
    ).at(this.scan.file, line);
  }

  /** The IDs of the genes that are neither among `ids` nor above one of them. It empties `ids`. */
  genesNotAbove(ids: number[]): number[] {
    const isReached = new Uint8Array(this.blockOfId.length);
    for (let id; (id = ids.pop()) !== undefined;) {
      const runs = this.runsOf(id);
      if (!runs || isReached[id] === 1) continue;
      isReached[id] = 1;
      const parents = runs[this.runOf(id) + Field.FirstValue + Key.Parent];
      for (const parent of this.parentsIn(parents)) ids.push(parent);
    }
    const unreached = this.genes.filter(({ id }) => isReached[id] === 0);
    return unreached.sort((left, right) => left.line - right.line).map(({ id }) => id);
  }

  private indexBlock(block: number, isGeneType: ReadonlySet<number>): void {
    const { width, names } = this.scan;
    const { runs } = this.blocks[block];
    const parentField = Field.FirstValue + Key.Parent;
    for (let run = 0; run < runs.length; run += width) {
      const rawId = runs[run + Field.FirstValue + Key.Id];
      if (rawId <= MALFORMED_NAME) continue;
      const id = names.unescaped(rawId);
      const line = runs[run + Field.Line];
      const known = this.runsOf(id);
      if (!known) {
        this.blockOfId[id] = block + 1;
        this.runOfId[id] = run;
        if (isGeneType.has(runs[run + Field.Type])) this.genes.push({ id, line });
      } else if (known[this.runOf(id) + parentField] !== runs[run + parentField]) {
        this.conflicts.set(id, this.conflicts.get(id) ?? line);
      }
    }
  }
}
