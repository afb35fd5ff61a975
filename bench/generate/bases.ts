// Sequences and qualities. They make up most of a BAM file, so they decide how fast it inflates.
import { type Alignment, DELETION, INTRON, MATCH, type Side } from './alignment.js';
import { READ_LENGTH } from './fragments.js';
import { Random } from './random.js';

/** Both pools are far larger than deflate's 32 KiB window, which therefore sees no repeats. */
const REFERENCE_SIZE = 1 << 22;
const QUALITY_STRINGS = 1 << 16;
const BEST_QUALITY = 41;

/** Like Illumina's: runs at a level that sinks along the read, with dips of a single base. */
function drawQualities(random: Random, qualities: Uint8Array): void {
  const roughness = Math.min(0.85, random.logNormal(0.48, 0.5));
  let level = BEST_QUALITY;
  for (let cycle = 0; cycle < qualities.length; cycle++) {
    if (cycle > qualities.length / 2 && random.chance(0.03)) level = Math.max(level - 2, 35);
    const dip = random.chance(roughness)
      ? Math.ceil(random.logNormal(3 * roughness + 0.4, 0.9))
      : 0;
    qualities[cycle] = Math.max(2, level - dip);
  }
}

export class BasePools {
  /** BAM's codes for A, C, G and T. Reads that overlap share their bases, as real ones do. */
  private readonly reference: Uint8Array;
  private readonly qualities = new Uint8Array(QUALITY_STRINGS * READ_LENGTH);
  /** Has a spare zero for an odd length's last half byte. */
  private readonly bases = new Uint8Array(READ_LENGTH + 1);

  constructor() {
    const random = new Random(0);
    this.reference = new Uint8Array(REFERENCE_SIZE).map(() => 1 << random.below(4));
    for (let start = 0; start < this.qualities.length; start += READ_LENGTH) {
      drawQualities(random, this.qualities.subarray(start, start + READ_LENGTH));
    }
  }

  /** Writes the packed bases, with a wrong one at `mismatch` if that is in the read. */
  writeSequence(target: Buffer, at: number, alignment: Alignment, mismatch: number): number {
    const { bases, reference } = this;
    let position = alignment.start;
    let filled = 0;
    for (const element of alignment.cigar) {
      const operation = element & 0xf;
      const length = element >> 4;
      if (operation !== INTRON && operation !== DELETION) {
        for (let base = 0; base < length; base++) {
          bases[filled++] = reference[(position + base) & (REFERENCE_SIZE - 1)];
        }
      }
      if (operation === MATCH || operation === INTRON || operation === DELETION) position += length;
    }
    if (mismatch < READ_LENGTH) bases[mismatch] = (bases[mismatch] << 1) % 15;
    let end = at;
    for (let base = 0; base < READ_LENGTH; base += 2) {
      target[end++] = (bases[base] << 4) | bases[base + 1];
    }
    return end;
  }

  /** Writes the quality string that `bits` picks, reversed for a read on the reverse strand. */
  writeQualities(target: Buffer, at: number, bits: number, side: Side): number {
    const start = (bits % QUALITY_STRINGS) * READ_LENGTH;
    for (let cycle = 0; cycle < READ_LENGTH; cycle++) {
      target[at + (side === 1 ? READ_LENGTH - 1 - cycle : cycle)] = this.qualities[start + cycle];
    }
    return at + READ_LENGTH;
  }
}
