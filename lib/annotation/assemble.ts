import { takeTurns } from '../take-turns.js';
import type { Annotation } from './annotation.js';
import { Census } from './census.js';
import { circularLengths, wrapAtOrigins } from './circular-contigs.js';
import { ColumnBuilder } from './column-builder.js';
import { explain, requireUsable } from './explanations.js';
import { GeneFinder } from './gene-finder.js';
import { GeneRows } from './gene-rows.js';
import { findLeftOutGenes } from './left-out-genes.js';
import { ParentLinks } from './parent-links.js';
import type { Scan } from './scan-file.js';
import { hasAttributes, Key, type Selection } from './scan-plan.js';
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
  const { format } = scan.plan;
  const createFinder = (keys: readonly number[]): Census['finder'] => {
    if (format === 'GFF3') return new GeneFinder(scan, links(), keys);
    return format === 'GTF' && keys[0] !== Key.GeneId ? new GeneRows(scan, keys) : undefined;
  };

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
  const lengths = format === 'GFF3' ? circularLengths(scan) : new Map<string, number>();
  return drafts.map(({ selection, census, leftOutGenes, builder }) => {
    const columns = builder.finish();
    return {
      file: scan.file,
      format,
      ...(hasAttributes(format) && { geneAttribute: selection.geneAttribute }),
      ...columns,
      ...wrapAtOrigins(columns, lengths),
      ...(format === 'GFF3' && { contigAliases: builder.contigAliases() }),
      ...(format === 'GFF3' &&
        selection.mapsTranscripts && {
          transcriptGenes: genesOfTranscripts(scan, census, links()),
        }),
      warnings: explain(scan, selection, census, leftOutGenes, builder),
    };
  });
}
