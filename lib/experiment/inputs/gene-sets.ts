// The options and the loader of everything that takes gene sets.
import type { GeneSetCollection } from '../../enrich/gene-sets.js';
import {
  type GeneSetMatchOptions,
  MATCH_OPTIONS,
  READ_SETS_OPTIONS,
  SETS_GROUP,
} from '../../enrich/options.js';
import { readGeneSets } from '../../enrich/read/read-gene-sets.js';
import { readGeneMapping } from '../../enrich/read/read-mapping.js';
import type { TextOptions } from '../../io/text-encoding.js';
import { pickOptions } from '../../option-checks.js';
import { type Declarations, onlyOnce, type OptionsOf, text } from '../../option-kinds.js';

export const SET_INPUT_OPTIONS = {
  sets: {
    flag: '--sets <file>',
    kind: onlyOnce('--sets', 'Join the files, or run once for each.'),
    group: SETS_GROUP,
    help: 'GMT, a table of sets and genes, or GO annotations (GAF, with --obo).',
  },
  ...READ_SETS_OPTIONS,
  mapping: {
    flag: '--mapping <file>',
    kind: text,
    group: SETS_GROUP,
    help: "A table with a column of the sets' kind of gene ID and a column of yours.",
  },
  ...MATCH_OPTIONS,
} satisfies Declarations;

/** The sets of the file at `path`, and the options with which they are matched to genes. */
export async function loadSets(
  path: string,
  input: OptionsOf<typeof SET_INPUT_OPTIONS> & TextOptions,
): Promise<{ sets: GeneSetCollection; matching: GeneSetMatchOptions }> {
  const reading = { encoding: input.encoding, signal: input.signal };
  const sets = await readGeneSets(path, { ...pickOptions(input, READ_SETS_OPTIONS), ...reading });
  const mapping = input.mapping ? await readGeneMapping(input.mapping, reading) : undefined;
  return { sets, matching: { ...pickOptions(input, MATCH_OPTIONS), mapping } };
}
