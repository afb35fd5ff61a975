import type { Annotation } from '../annotation/annotation.js';
import { annotationSource, SELECTION_OPTIONS } from '../annotation/options.js';
import { invalidInput, invalidOption, type Warning } from '../errors.js';
import { ENCODING_OPTION } from '../io/text-encoding.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { type Declarations, type OptionsOf, SIGNAL_OPTION, without } from '../option-kinds.js';
import { matchIds } from '../tables/match-ids.js';
import { grouped, someNames } from '../wording.js';
import { type Block, blockOf, type SameKind, toMatrixLike } from './block.js';
import { type GeneFacts, readGeneFacts } from './gene-facts.js';
import type { GeneMatrix } from './gene-matrix.js';

export const ANNOTATE_OPTIONS = {
  ...without(SELECTION_OPTIONS, ['extraAttributes']),
  ...ENCODING_OPTION,
} satisfies Declarations;

export type AnnotateGenesOptions = OptionsOf<typeof ANNOTATE_OPTIONS & typeof SIGNAL_OPTION>;

/** From an annotation or, without lengths, from a table of genes. */
export type AddedFacts = Pick<GeneFacts, 'file' | 'geneIds' | 'genes'> & {
  readonly lengths?: Float64Array;
};

function matchGenes(
  geneIds: readonly string[],
  facts: AddedFacts,
  warnings: Warning[],
): Int32Array {
  const { file, lengths } = facts;
  const { indices, matched, withoutVersion } = matchIds(geneIds, facts.geneIds);
  if (matched === 0) {
    throw invalidInput(
      `${file} has none of the genes of the counts. Its IDs are like ${someNames(facts.geneIds.slice(0, 2))}, ` +
        `and theirs like ${someNames(geneIds.slice(0, 2))}. ` +
        (lengths
          ? 'Give the annotation that was counted against, or --gene-attribute.'
          : 'Give a table with those IDs.'),
    );
  }
  if (withoutVersion > 0) {
    const message = `${grouped(withoutVersion)} genes match ${file} only without their versions.`;
    warnings.push({ code: 'GENE_VERSIONS_IGNORED', level: 'notice', message, file });
  }
  if (matched < geneIds.length) {
    const absent = geneIds.filter((_, row) => indices[row] < 0);
    const message =
      `${file} lacks ${grouped(absent.length)} of the ${grouped(geneIds.length)} genes, and gives ` +
      `them no name${lengths ? ' or length' : ''}: ${someNames(absent)}. Check that it is the release that was counted against.`;
    warnings.push({ code: 'GENES_NOT_ANNOTATED', level: 'warning', message, file });
  }
  return indices;
}

/** What the block says already stays: its lengths are those of the features that were counted. */
export function annotateBlock(block: Block, facts: AddedFacts, warnings: Warning[]): Block {
  const indices = matchGenes(block.geneIds, facts, warnings);
  const added = Object.entries(facts.genes).map(([name, cells]) => {
    const own = name in block.genes ? block.genes[name] : [];
    return [name, Array.from(indices, (index, row) => own[row] ?? cells[index] ?? null)] as const;
  });
  const genes = { ...block.genes, ...Object.fromEntries(added) };
  const { lengths: known } = facts;
  if (!known) return { ...block, genes };
  const lengths = Float64Array.from(indices, (index, row) => {
    const own = block.lengths?.[row] ?? NaN;
    return Number.isNaN(own) && index >= 0 ? known[index] : own;
  });
  return { ...block, lengths, genes };
}

/**
 * Gives the genes their `gene_name`, `gene_biotype` and length (the union of their exons) from an
 * annotation, where they have none yet. IDs match with or without versions.
 */
export async function annotateGenes<Source extends GeneMatrix>(
  matrix: Source,
  annotation: string | Annotation,
  options: AnnotateGenesOptions = {},
): Promise<{ matrix: SameKind<Source>; warnings: readonly Warning[] }> {
  options = checkDeclaredOptions(options, { ...ANNOTATE_OPTIONS, ...SIGNAL_OPTION });
  if (!annotationSource.accepts(annotation))
    throw invalidOption(`The annotation must be ${annotationSource.expected}.`);
  const block = blockOf(matrix);
  const facts = await readGeneFacts(annotation, false, options);
  const warnings = [...facts.warnings];
  return { matrix: toMatrixLike(matrix, annotateBlock(block, facts, warnings)), warnings };
}
