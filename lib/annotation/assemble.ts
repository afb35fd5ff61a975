import { takeTurns } from '../take-turns.js';
import type { Annotation } from './annotation.js';
import { Census } from './census.js';
import { ColumnBuilder } from './column-builder.js';
import { explain, requireUsable } from './explanations.js';
import { GeneFinder } from './gene-finder.js';
import { findLeftOutGenes } from './left-out-genes.js';
import { ParentLinks } from './parent-links.js';
import type { Scan } from './scan-file.js';
import { hasAttributes, type Selection } from './scan-plan.js';
import { genesOfTranscripts } from './transcript-genes.js';

/** Builds each selection's annotation from a scan. */
export async function assemble(
  scan: Scan,
  selections: readonly Selection[],
  signal: AbortSignal | undefined,
): Promise<Annotation[]> {
  const pause = takeTurns(signal);
  let parentLinks: ParentLinks | undefined;
  const links = (): ParentLinks => (parentLinks ??= new ParentLinks(scan));
  const createFinder = (keys: readonly number[]): GeneFinder => new GeneFinder(scan, links(), keys);
  const mapTranscripts = (census: Census): Map<string, string> =>
    genesOfTranscripts(scan, census, links(), createFinder(census.keys));

  const drafts = [];
  for (const selection of selections) {
    const census = new Census(scan, selection, createFinder);
    for (const block of scan.rows) {
      census.addBlock(block);
      await pause();
    }
    const isRequired = selection.optional !== 'rows';
    if (isRequired) requireUsable(scan, selection, census);
    const leftOutGenes = isRequired ? findLeftOutGenes(scan, census, links) : [];
    drafts.push({ selection, census, leftOutGenes, builder: new ColumnBuilder(scan, census) });
  }

  for (const block of scan.rows) {
    for (const { builder } of drafts) builder.addBlock(block);

    await pause();
  }
  const { format } = scan.plan;
  return drafts.map(({ selection, census, leftOutGenes, builder }) => ({
    file: scan.file,
    format,
    ...(hasAttributes(format) && { geneAttribute: selection.geneAttribute }),
    ...builder.finish(),
    ...(format === 'GFF3' &&
      selection.mapsTranscripts && { geneOfTranscript: mapTranscripts(census) }),
    warnings: explain(scan, selection, census, leftOutGenes, builder),
  }));
}
