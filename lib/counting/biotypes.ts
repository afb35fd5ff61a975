import { geneColumns } from '../annotation/gene-columns.js';
import { CountMatrix } from '../matrix/count-matrix.js';
import { labelsOf } from '../matrix/gene-matrix.js';
import { storedValues } from '../matrix/storage.js';
import type { CountResult } from './result.js';

/** The result of a counting that asked to describe its genes, with `gene_biotype` in its matrix. */
export function withBiotypes(result: CountResult): CountResult {
  const { annotation, matrix, level, warnings } = result;
  const { file, features, aboutGenes = geneColumns(annotation) } = annotation;
  const ofGenes = 'gene_biotype' in aboutGenes ? aboutGenes.gene_biotype : [];
  const biotypes = matrix.geneIds.map(
    (_, row) => ofGenes[level === 'gene' ? row : features.gene[row]] ?? null,
  );
  const message = `${file} gives its genes no biotype, so MultiQC will show all counts as of unknown biotype.`;
  const missing = { code: 'BIOTYPES_MISSING', level: 'notice', message, file } as const;
  const genes = { gene_biotype: biotypes };
  return {
    ...result,
    matrix: new CountMatrix({ ...labelsOf(matrix), counts: storedValues(matrix), genes }),
    warnings: ofGenes.length > 0 ? warnings : [...warnings, missing],
  };
}
