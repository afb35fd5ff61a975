import { Census } from './census.js';
import { GeneFinder } from './gene-finder.js';
import { MALFORMED_NAME } from './name-table.js';
import { ParentLinks } from './parent-links.js';
import { attributeOf, Field, fieldOf } from './row-log.js';
import type { Scan } from './scan-file.js';
import { TRANSCRIPT_NAMES } from './scan-plan.js';

/**
 * The genes of each parent of a GFF3 selection's rows, under every name that a quantifier may have
 * for it. Each parent is followed by itself, since an exon can belong to two genes.
 */
export function genesOfTranscripts(
  scan: Scan,
  census: Census,
  links: ParentLinks,
): [string, string][] {
  const { names, plan } = scan;
  const finder = new GeneFinder(scan, links, census.keys);
  const textOf = (name: number): string =>
    names.text(census.followedLinks.count > 0 ? names.unescaped(name) : name);
  const nameKeys = TRANSCRIPT_NAMES.map((key) => plan.keys.indexOf(key));
  const [byId, byOtherName]: [string, string][][] = [[], []];
  const seen = new Set<number>();
  for (const child of census.selectedRows()) {
    const ownGene = attributeOf(child, census.keys[0]);
    for (const id of links.parentsOf(child)) {
      const row = links.rowsMeantBy(child, id).at(0);
      // A parent without a row has no line, and is known by its ID.
      const key = row ? fieldOf(row, Field.Line) : -id;
      if (seen.has(key)) continue;
      seen.add(key);
      const lineages = ownGene || !row ? finder.lineagesOf(child) : finder.lineagesOfParent(row);
      const others = row ? nameKeys.map((each) => attributeOf(row, each)) : [];
      for (const [gene] of lineages) {
        byId.push([names.text(id), textOf(gene)]);
        for (const name of others)
          if (name > MALFORMED_NAME) byOtherName.push([textOf(name), textOf(gene)]);
      }
    }
  }
  const ids = new Set(byId.map(([id]) => id));
  return [...byId, ...byOtherName.filter(([name]) => !ids.has(name))];
}
