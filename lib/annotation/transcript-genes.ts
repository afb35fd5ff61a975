import type { Census } from './census.js';
import type { GeneFinder } from './gene-finder.js';
import { MALFORMED_NAME, NO_NAME } from './name-table.js';
import type { ParentLinks } from './parent-links.js';
import { Field } from './row-log.js';
import type { Scan } from './scan-file.js';
import { Key, TRANSCRIPT_NAMES } from './scan-plan.js';

/**
 * The gene of each parent of a GFF3 selection's rows, under every name that a quantifier may have
 * for it. Each parent is followed by itself, since an exon can belong to two genes.
 */
export function genesOfTranscripts(
  scan: Scan,
  census: Census,
  links: ParentLinks,
  finder: GeneFinder,
): Map<string, string> {
  const { names, plan, width } = scan;
  const textOf = (name: number): string =>
    names.text(census.followedLinks.count > 0 ? names.unescaped(name) : name);
  const nameKeys = TRANSCRIPT_NAMES.map((key) => plan.keys.indexOf(key));
  const byId = new Map<string, string>();
  const byOtherName = new Map<string, string>();
  const seen = new Set<number>();

  const add = (parent: number, ownGene: number): void => {
    if (seen.has(parent)) return;
    seen.add(parent);
    const runs = links.runsOf(parent);
    const run = links.runOf(parent);
    const gene = ownGene || (runs && finder.lineagesOf(runs, run).at(0)?.[0]);
    if (!gene) return;
    byId.set(names.text(parent), textOf(gene));
    for (const key of nameKeys) {
      const name = runs?.[run + Field.FirstValue + key] ?? NO_NAME;
      // A transcript that RefSeq places twice, as on X and Y, stays with its first gene.
      if (name > MALFORMED_NAME && !byOtherName.has(textOf(name)))
        byOtherName.set(textOf(name), textOf(gene));
    }
  };

  for (const { runs } of scan.rows) {
    for (let run = 0; run < runs.length; run += width) {
      if (census.isSelectedType[runs[run + Field.Type]] === 0) continue;
      const values = run + Field.FirstValue;
      for (const parent of links.parentsIn(runs[values + Key.Parent]))
        add(parent, runs[values + census.keys[0]]);
    }
  }
  return new Map([...byOtherName, ...byId]);
}
