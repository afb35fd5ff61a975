// Reads the genes' biotypes along with the annotation, which may be large or a pipe, and keeps them
// out of the table of counts.
import type { Annotation } from '../annotation/annotation.js';
import { detectFormat } from '../annotation/detect-format.js';
import { hasAttributes } from '../annotation/scan-plan.js';
import { isRemark } from '../annotation/scanner.js';
import type { Warning } from '../errors.js';
import { lineChunks } from '../io/line-chunks.js';
import { checkInput } from '../io/paths.js';
import { withTextSource } from '../io/text-file.js';
import { CountMatrix } from '../matrix/count-matrix.js';
import { labelsOf } from '../matrix/gene-matrix.js';
import { storedValues } from '../matrix/storage.js';
import type { CountingOptions } from './options.js';
import type { CountResult } from './result.js';

/** Ensembl's and RefSeq's name, then GENCODE's. */
const BIOTYPE_ATTRIBUTES = ['gene_biotype', 'gene_type'];
const LINES_TO_DETECT_FORMAT = 20;

function opensAsGff(file: string): Promise<boolean> {
  const reading = { expected: 'an annotation', ignoreMissingEof: true };
  return withTextSource(file, reading, async ({ source }) => {
    for await (const { bytes, end } of lineChunks(source)) {
      const lines = bytes.toString('utf8', 0, end).split(/\r?\n/);
      const rows = lines.filter((line) => /^[^#]/.test(line) && !isRemark(line));
      if (rows.length === 0) continue;
      return hasAttributes(detectFormat(file, rows.slice(0, LINES_TO_DETECT_FORMAT), undefined));
    }
    return true;
  });
}

/** Asking SAF or BED for attributes is an error. A pipe cannot be looked into first. */
async function mayHaveBiotypes(options: CountingOptions): Promise<boolean> {
  const { annotation, annotationFormat } = options;
  if (typeof annotation !== 'string') return false;
  if (annotationFormat) return hasAttributes(annotationFormat);
  if (annotation === '-' || checkInput(annotation).size === undefined) return true;
  // Whatever is wrong with the file, reading it in earnest will say.
  return opensAsGff(annotation).catch(() => true);
}

/** The same counting, whose result {@link separateBiotypes} then takes apart. */
export async function askingForBiotypes<Options extends CountingOptions>(
  options: Options,
): Promise<Options> {
  if (!(await mayHaveBiotypes(options))) return options;
  return {
    ...options,
    extraAttributes: [...(options.extraAttributes ?? []), ...BIOTYPE_ATTRIBUTES],
  };
}

/** A gene has the first biotype that any of its features states. */
function biotypesOfRows({ level, matrix }: CountResult, annotation: Annotation): (string | null)[] {
  const biotypes = matrix.geneIds.map((): string | null => null);
  for (const { values, valueOfFeature } of annotation.extraAttributes) {
    annotation.features.gene.forEach((gene, feature) => {
      biotypes[level === 'gene' ? gene : feature] ??= values[valueOfFeature[feature]];
    });
  }
  return biotypes;
}

function noBiotypes({ file }: Annotation): Warning {
  const message =
    `${file} has no ${BIOTYPE_ATTRIBUTES.join(' or ')} attribute on the rows that were counted, so MultiQC will show all ` +
    'counts as of unknown biotype.';
  return { code: 'BIOTYPES_MISSING', level: 'notice', message, file };
}

/** The result that `asked` alone would have given, but with `gene_biotype` in its matrix. */
export function separateBiotypes(result: CountResult, asked: CountingOptions): CountResult {
  const { annotation, matrix, warnings } = result;
  const own = asked.extraAttributes?.length ?? 0;
  const added = annotation.extraAttributes.slice(own);
  const biotypes = biotypesOfRows(result, { ...annotation, extraAttributes: added });
  return {
    ...result,
    annotation: { ...annotation, extraAttributes: annotation.extraAttributes.slice(0, own) },
    matrix: new CountMatrix({
      ...labelsOf(matrix),
      counts: storedValues(matrix),
      genes: { gene_biotype: biotypes },
    }),
    warnings: biotypes.some(Boolean) ? warnings : [...warnings, noBiotypes(annotation)],
  };
}
