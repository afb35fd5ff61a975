// Gives placed reads the cell barcodes and UMIs of a droplet library, in the tags CB and UB.
import { scramble } from '../../lib/math/random.js';
import type { Placements } from './fragments.js';
import { Random } from './random.js';
import type { TagWriter } from './reads.js';

export interface Droplets {
  readonly cells: number;
  /** Barcodes of empty droplets, which catch a few molecules each. */
  readonly strays: number;
}

const BARCODE_LENGTH = 16;
const UMI_LENGTH = 12;
const READS_PER_MOLECULE = 2;
/** One molecule in so many is a stray's; one read has no barcode, or a wrong base in its UMI. */
const ONE_IN = { stray: 10, noBarcode: 50, umiError: 50 };
const BASES = Buffer.from('ACGT');

function writeTag(record: Buffer, at: number, name: string, bits: number, length: number): number {
  const start = at + record.write(`${name}Z`, at, 'latin1');
  for (let base = 0; base < length; base++) record[start + base] = BASES[(bits >>> (2 * base)) & 3];
  record[start + length] = 0;
  return start + length + 1;
}

/** Where each gene's molecules start in the numbering of all, and where the last end. */
function numberMolecules({ count, gene, hit, genome }: Placements): Uint32Array {
  const reads = new Uint32Array(genome.genes.length + 1);
  for (let row = 0; row < count; row++) if (hit[row] === 1) reads[gene[row] + 1] += 2;
  let total = 0;
  return reads.map((each) => (total += Math.ceil(each / READS_PER_MOLECULE)));
}

/** Each read is of a random molecule of its gene, and a molecule's number decides its labels. */
export function dropletTags(placements: Placements, { cells, strays }: Droplets): TagWriter {
  const random = new Random(placements.seed);
  const starts = numberMolecules(placements);
  const drawCell = random.weighted(Array.from({ length: cells }, () => random.logNormal(1, 0.5)));
  const dropletOf = Uint32Array.from({ length: starts[starts.length - 1] }, () =>
    random.chance(1 / ONE_IN.stray) ? cells + random.below(strays) : drawCell(),
  );
  return (record, at, row, side) => {
    const gene = placements.gene[row + 1 - placements.hit[row]];
    const ofRead = scramble(2 * placements.fragment[row] + side + 1);
    const molecule = starts[gene] + (ofRead % (starts[gene + 1] - starts[gene]));
    const faults = scramble(ofRead);
    const error = (1 + ((faults >>> 8) % 3)) << (2 * ((faults >>> 16) % UMI_LENGTH));
    const umi = scramble(~molecule) ^ (faults % ONE_IN.umiError === 0 ? error : 0);
    const end =
      faults % ONE_IN.noBarcode === 1
        ? at
        : writeTag(record, at, 'CB', scramble(dropletOf[molecule] + 1), BARCODE_LENGTH);
    return writeTag(record, end, 'UB', umi, UMI_LENGTH);
  };
}
