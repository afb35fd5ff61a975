import { asLines, type Input } from '../io/text-file.js';
import type { Annotation } from './annotation.js';
import { assemble } from './assemble.js';
import { describingSelections, geneColumns } from './gene-columns.js';
import type { AnnotationReadOptions } from './options.js';
import { scanFile } from './scan-file.js';
import { hasAttributes, requireAttributes, type Selection } from './scan-plan.js';
import { transcriptRowsOf, transcriptSelections } from './transcript-rows.js';

export const EXPECTED = 'an annotation';

/** An annotation for each selection, from one pass over GTF, GFF3, SAF or BED. */
export async function parseAnnotations(
  file: string,
  input: Input,
  selections: readonly Selection[],
  options: AnnotationReadOptions,
): Promise<Annotation[]> {
  const parts = selections.map((each) => [
    ...(each.describesGenes ? describingSelections(each) : [each]),
    ...(each.keepsTranscripts ? transcriptSelections(each) : []),
  ]);
  const lines = await asLines(input, { ...options, expected: EXPECTED });
  const scan = await scanFile(file, lines, parts.flat(), options);
  const { format } = scan.plan;
  for (const selection of selections) requireAttributes(file, format, selection);
  if (!hasAttributes(format)) {
    const [annotation] = await assemble(scan, selections.slice(0, 1), options.signal);
    return selections.map(() => annotation);
  }
  const assembled = await assemble(scan, parts.flat(), options.signal);
  return selections.map(({ describesGenes, keepsTranscripts, extraAttributes: { length } }, at) => {
    const [features, ...others] = assembled.splice(0, parts[at].length);
    return {
      ...features,
      extraAttributes: features.extraAttributes.slice(0, length),
      ...(describesGenes && { aboutGenes: geneColumns(features, others.shift()) }),
      ...(keepsTranscripts && { transcriptRows: transcriptRowsOf(others) }),
    };
  });
}
