/* eslint-disable @typescript-eslint/no-require-imports -- only GFF3 needs the Parent links */
import { takeTurns } from '../io/take-turns.js';
import type { Annotation } from './annotation.js';
import { Census } from './census.js';
import { ColumnBuilder } from './column-builder.js';
import { explain, requireUsable } from './explanations.js';
import { findLeftOutGenes } from './left-out-genes.js';
import type * as Links from './parent-links.js';
import { releaseBlock } from './row-log.js';
import type { Scan } from './scan-file.js';
import { hasAttributes, type Selection } from './scan-plan.js';

/** Builds each selection's annotation from a scan, whose rows it uses up. */
export async function assemble(
  scan: Scan,
  selections: readonly Selection[],
  signal: AbortSignal | undefined,
): Promise<Annotation[]> {
  const pause = takeTurns(signal);
  const loadLinks = (): typeof Links => require('./parent-links.js') as typeof Links;
  let parentLinks: Links.ParentLinks | undefined;
  const links = (): Links.ParentLinks => (parentLinks ??= new (loadLinks().ParentLinks)(scan));
  const createFinder = (keys: readonly number[]): Links.GeneFinder =>
    new (loadLinks().GeneFinder)(scan, links(), keys);

  const drafts = [];
  for (const selection of selections) {
    const census = new Census(scan, selection, createFinder);
    for (const block of scan.rows) {
      census.addBlock(block);
      await pause();
    }
    requireUsable(scan, selection, census);
    const warnings = explain(scan, selection, census, findLeftOutGenes(scan, census, links));
    drafts.push({ selection, warnings, builder: new ColumnBuilder(scan, census) });
  }

  // Each block goes as soon as it is copied, so the features are never in memory twice.
  scan.otherRows.forEach(releaseBlock);
  for (const block of scan.rows) {
    for (const { builder } of drafts) builder.addBlock(block);
    releaseBlock(block);
    await pause();
  }
  const { format } = scan.plan;
  return drafts.map(({ selection, warnings, builder }) => ({
    file: scan.file,
    format,
    ...(hasAttributes(format) && { groupBy: selection.groupBy }),
    ...builder.finish(),
    warnings,
  }));
}
