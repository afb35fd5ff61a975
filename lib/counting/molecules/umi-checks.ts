// Whether the UMIs are varied enough to tell a gene's molecules apart.
import { invalidInput } from '../../errors.js';
import { nameOfFile } from '../../io/paths.js';
import { sum } from '../../math/moments.js';
import { counted, grouped, someNames } from '../../wording.js';
import type { Finding } from '../file-facts.js';
import { FEWEST_TO_JUDGE } from '../low-assignment.js';
import type { CountingOptions } from '../options.js';
import type { SampleSummary } from '../result.js';
import type { NativeMatrix } from './native.js';

/** How many others a UMI meets by chance. Half of this is about the share of molecules that is lost. */
const CROWDED = 0.25;
/** From here on the directional rule joins whole networks, and more molecules give a lower count. */
const OVERCROWDED = 1;
const FEWEST_UMIS = 20;

function crowdingFindings(
  { mostUmis, umiBases }: NativeMatrix,
  file: string,
  geneIds: readonly string[],
  { umiMethod }: CountingOptions,
): Finding[] {
  if (umiBases === 0) return [];
  const possible = 4 ** umiBases;
  const isExact = umiMethod === 'exact';
  const reach = isExact ? 1 : 3 * umiBases;
  const genesFrom = (crowding: number): string[] =>
    Array.from(mostUmis.keys())
      .filter((row) => mostUmis[row] >= Math.max(FEWEST_UMIS, (crowding * possible) / reach))
      .sort((a, b) => mostUmis[b] - mostUmis[a])
      .map((row) => geneIds[row]);
  const describe = (genes: readonly string[]): string =>
    `UMIs of ${umiBases} bases (${grouped(possible)} in all) are too few for the molecules of ${counted(genes.length, 'gene')}, ` +
    `whose counts are too low: ${someNames(genes)}. ` +
    (isExact ? '' : '--umi-method exact loses far fewer. ') +
    'For a bulk library, removing duplicates by position and UMI before counting reads loses the fewest.';
  const ruined = genesFrom(OVERCROWDED);
  if (umiMethod === undefined && ruined.length >= FEWEST_TO_JUDGE) {
    throw invalidInput(
      `${file}: ${describe(ruined)} To count so all the same, give --umi-method directional.`,
    );
  }
  const crowded = genesFrom(CROWDED);
  return crowded.length > 0 ? [['warning', 'UMIS_CROWDED', describe(crowded)]] : [];
}

/** Illumina's names may end in the sample's index, which looks like a UMI. */
function samenessFindings(
  { counts }: NativeMatrix,
  summaries: readonly SampleSummary[],
): Finding[] {
  const reads = sum(summaries.map(({ assigned }) => assigned));
  const hasManyReads = counts.length >= FEWEST_TO_JUDGE && reads >= 10 * counts.length;
  if (!hasManyReads || sum(counts) >= 1.05 * counts.length) return [];
  const message =
    'nearly every count is one molecule, whatever its reads. Check that what was taken for the UMI is not an index or a barcode.';
  return [['warning', 'UMIS_ALL_ALIKE', message]];
}

/** Throws instead if the default method has ruined the counts of many genes. */
export function judgeUmis(
  matrix: NativeMatrix,
  summaries: readonly SampleSummary[],
  geneIds: readonly string[],
  options: CountingOptions,
): Finding[] {
  const crowding = crowdingFindings(matrix, nameOfFile(summaries[0].file), geneIds, options);
  return crowding.length > 0 ? crowding : samenessFindings(matrix, summaries);
}
