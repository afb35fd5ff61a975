import type { Census } from './census.js';
import { MALFORMED_NAME, NO_NAME } from './name-table.js';
import type { ParentLinks } from './parent-links.js';
import { Field } from './row-log.js';
import type { Scan } from './scan-file.js';
import { Key } from './scan-plan.js';

function byGeneId(scan: Scan, { isSelectedGeneId, rowCount }: Census): number[] {
  const { width } = scan;
  const loggedCount = scan.rows.reduce((sum, block) => sum + block.count, 0);
  // The scan may hold rows that only other selections want.
  const blocks = loggedCount === rowCount ? scan.otherRows : [...scan.rows, ...scan.otherRows];
  const firstLineOfGene = new Map<number, number>();
  for (const { fields, count } of blocks) {
    for (let row = 0; row < count * width; row += width) {
      const gene = fields[row + Field.FirstValue + Key.GeneId];
      if (gene <= MALFORMED_NAME || isSelectedGeneId[gene] === 1) continue;
      const line = fields[row + Field.Line];
      firstLineOfGene.set(gene, Math.min(line, firstLineOfGene.get(gene) ?? line));
    }
  }
  return [...firstLineOfGene].sort((left, right) => left[1] - right[1]).map(([gene]) => gene);
}

function byParentLinks(scan: Scan, { isSelectedType }: Census, links: ParentLinks): number[] {
  const { width, names } = scan;
  const selectedIds = new Set<number>();
  let previousParents = -1;
  for (const { fields, count } of scan.rows) {
    for (let row = 0; row < count * width; row += width) {
      if (isSelectedType[fields[row + Field.Type]] === 0) continue;
      selectedIds.add(names.canonical(fields[row + Field.FirstValue + Key.Id], true));
      const parents = fields[row + Field.FirstValue + Key.Parent];
      if (parents === previousParents) continue;
      for (const parent of links.parentsIn(parents)) selectedIds.add(parent);
      previousParents = parents;
    }
  }
  return links.genesNotAbove(selectedIds);
}

/** The genes of the file that have no row of a selected type, as numbers in the name table. */
export function findLeftOutGenes(scan: Scan, census: Census, links: () => ParentLinks): number[] {
  const someRowLacksGeneId = census.isSelectedGeneId[NO_NAME] === 1;
  return scan.plan.format === 'GFF3' && someRowLacksGeneId
    ? byParentLinks(scan, census, links())
    : byGeneId(scan, census);
}
