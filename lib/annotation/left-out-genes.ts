import type { Census } from './census.js';
import { MALFORMED_NAME, NO_NAME } from './name-table.js';
import type { ParentLinks } from './parent-links.js';
import { Field } from './row-log.js';
import type { Scan } from './scan-file.js';
import { Key } from './scan-plan.js';

function byGeneId(scan: Scan, { isSelectedGeneId, rowCount }: Census): number[] {
  const { width } = scan;
  const loggedCount = scan.rows.reduce((sum, block) => sum + block.positions.length / 2, 0);
  // The scan may hold rows that only other selections want.
  const blocks = loggedCount === rowCount ? scan.otherRows : [...scan.rows, ...scan.otherRows];
  const firstLineOfGene = new Map<number, number>();
  for (const { runs } of blocks) {
    for (let run = 0; run < runs.length; run += width) {
      const gene = runs[run + Field.FirstValue + Key.GeneId];
      if (gene <= MALFORMED_NAME || isSelectedGeneId[gene] === 1) continue;
      const line = runs[run + Field.Line];
      firstLineOfGene.set(gene, Math.min(line, firstLineOfGene.get(gene) ?? line));
    }
  }
  return [...firstLineOfGene].sort((left, right) => left[1] - right[1]).map(([gene]) => gene);
}

/** The genes of the file that have no row of a selected type, as numbers in the name table. */
export function findLeftOutGenes(scan: Scan, census: Census, links: () => ParentLinks): number[] {
  const someRowLacksGeneId = census.isSelectedGeneId[NO_NAME] === 1;
  return scan.plan.format === 'GFF3' && someRowLacksGeneId
    ? links().genesNotAbove(census.selectedRows())
    : byGeneId(scan, census);
}
