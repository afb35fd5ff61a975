import { invalidOption } from '../../errors.js';
import { AtomicOutputs } from '../../io/atomic-outputs.js';
import { peek, sourceOfPieces } from '../../io/byte-source.js';
import { checkExtension } from '../../io/extensions.js';
import { checkInput, checkOutputs } from '../../io/paths.js';
import { writeChunks } from '../../io/table/write-table.js';
import { type Input, readToEnd } from '../../io/text-file.js';
import { loadAddon } from '../../load-addon.js';
import { checkDeclaredOptions } from '../../option-checks.js';
import { text } from '../../option-kinds.js';
import { version } from '../../version.js';
import type { Annotation } from '../annotation.js';
import { geneOrder } from '../gene-order.js';
import { rowLengths } from '../lengths.js';
import {
  type AnnotationReadOptions,
  type FeatureSelection,
  READ_OPTIONS,
  SELECTION_OPTIONS,
} from '../options.js';
import { parseAnnotations } from '../parse-annotation.js';
import { withAnnotationFile } from '../read-annotation.js';
import { GENE_ID, requireAttributes, withDefaults } from '../scan-plan.js';
import { TRANSCRIPT_KEYS } from '../transcript-rows.js';
import { isIndex, packIndex } from './container.js';
import type { About, Contents, Rows } from './contents.js';
import { readIndex } from './read-index.js';
import { describeSource } from './source.js';

type Options = FeatureSelection & AnnotationReadOptions;

/** Those that people print most, and those that lead from transcripts to genes. */
const USUAL_ATTRIBUTES = ['gene_name', 'gene_biotype', 'gene_type', ...TRANSCRIPT_KEYS.GFF3];
const OF_TRANSCRIPTS = [GENE_ID, ...TRANSCRIPT_KEYS.GFF3];

function rowsOf(annotation: Annotation, names: readonly string[]): Rows {
  const { contigNames, geneIds, features, extraAttributes, aboutGenes } = annotation;
  const kept = extraAttributes.filter(({ name }) => names.includes(name));
  const attributes = Object.fromEntries(kept.map(({ name, ...column }) => [name, column]));
  return { contigNames, geneIds, features, attributes, aboutGenes };
}

function save(output: string, bytes: readonly Uint8Array[], options: Options): Promise<void> {
  return AtomicOutputs.run(options, (outputs) => writeChunks(outputs, output, bytes));
}

export async function parseToIndex(
  file: string,
  input: Input,
  output: string,
  options: Options,
): Promise<Annotation> {
  // Only the addon knows the order in which the table lists features.
  loadAddon();
  const given = withDefaults(options);
  const source = await describeSource(file, output, options.signal);
  const names = [...new Set([...given.extraAttributes, ...USUAL_ATTRIBUTES])];
  const lookups = { mapsTranscripts: true, describesGenes: true, keepsTranscripts: true };
  const selection = {
    ...given,
    ...lookups,
    extraAttributes: names,
    optional: 'attributes',
  } as const;
  const [whole] = await parseAnnotations(file, input, [selection], options);
  const { format, warnings, contigAliases, transcriptGenes, transcriptRows: parts } = whole;
  requireAttributes(file, format, given);

  const { featureTypes, geneAttribute, extraAttributes, skipMissingAttribute } = given;
  const about: About = {
    ...{ tallyseq: version, source, format, encoding: options.encoding, warnings },
    ...{ featureTypes, geneAttribute, extraAttributes, skipMissingAttribute },
  };
  const contents: Contents = {
    counted: rowsOf(whole, names),
    order: { ...geneOrder(whole), lengths: rowLengths(whole, 'gene') },
    contigAliases,
    transcriptGenes,
    transcriptRows: parts && {
      exons: rowsOf(parts.exons, OF_TRANSCRIPTS),
      coding: rowsOf(parts.coding, OF_TRANSCRIPTS),
      rrna: rowsOf(parts.rrna, OF_TRANSCRIPTS),
    },
  };
  const asked = whole.extraAttributes.filter(({ name }) => extraAttributes.includes(name));
  await save(output, packIndex(about, contents), options);
  return { ...whole, extraAttributes: asked };
}

/** A workflow indexes whatever it is given, so an index is checked and passed on. */
async function copyIndex(
  file: string,
  input: Input,
  output: string,
  options: Options,
): Promise<Annotation> {
  const bytes = await readToEnd(input);
  const again = { file: input.file, ...(await peek(sourceOfPieces([bytes].values()))) };
  const [annotation] = await readIndex(file, again, [options], options);
  await save(output, [bytes], options);
  return annotation;
}

/**
 * Parses an annotation, and saves all that counting, QC and gene names need of it to `output`. That
 * file can stand wherever the annotation does, and loads many times sooner. Returns what was parsed.
 */
export async function indexAnnotation(
  file: string,
  output: string,
  options: FeatureSelection & AnnotationReadOptions = {},
): Promise<Annotation> {
  options = checkDeclaredOptions(options, { ...SELECTION_OPTIONS, ...READ_OPTIONS });
  if (!text.accepts(file)) throw invalidOption('Give the annotation to index with -a.');
  if (!text.accepts(output))
    throw invalidOption('-o is missing. Name the index to write, such as genes.tsi.');
  checkExtension(output, [], 'This is an index, so end its name in .tsi.');
  checkOutputs([output], [checkInput(file)]);
  return withAnnotationFile(file, options, (input) =>
    (isIndex(input) ? copyIndex : parseToIndex)(file, input, output, options),
  );
}
