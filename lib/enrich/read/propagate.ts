import { invalidInput, type Warning } from '../../errors.js';
import { addTo } from '../../lists-by-key.js';
import { takeTurns } from '../../take-turns.js';
import { examples, type GeneSet, transposeSets } from '../gene-sets.js';
import type { ReadGeneSetsOptions } from '../options.js';
import type { Ontology, OntologyTerm } from './obo.js';

const NAMESPACES = { BP: 'biological_process', MF: 'molecular_function', CC: 'cellular_component' };

/** The term that an ID stands for today. An obsolete one has none, unless one term replaces it. */
function currentTerm({ terms }: Ontology, id: string): OntologyTerm | undefined {
  const visited = new Set<OntologyTerm>();
  let term = terms.get(id);
  while (term?.isObsolete) {
    if (term.replacements.length !== 1 || visited.has(term)) return undefined;
    visited.add(term);
    term = terms.get(term.replacements[0]);
  }
  return term;
}

function lostTermWarnings(sets: readonly GeneSet[], ontology: Ontology): Warning[] {
  const { file, terms } = ontology;
  const lost = sets.map(({ name }) => name).filter((id) => !currentTerm(ontology, id));
  if (lost.length === sets.length) {
    throw invalidInput(
      `No set is a current term of ${file}. The sets are ${examples(lost)}, and its terms ` +
        `${examples(terms.keys())}. Give the ontology that the annotations were made with.`,
    );
  }
  const kinds = [
    { code: 'OBSOLETE_TERMS', are: 'obsolete in', ids: lost.filter((id) => terms.has(id)) },
    { code: 'UNKNOWN_TERMS', are: 'missing from', ids: lost.filter((id) => !terms.has(id)) },
  ];
  return kinds.flatMap(({ code, are, ids }) => {
    const message =
      `Left out ${ids.length} of ${sets.length} annotated terms as ${are} ${file}: ` +
      `${examples(ids)}. Use annotations and an ontology of the same release.`;
    return ids.length > 0 ? [{ code, level: 'warning', message, file } as const] : [];
  });
}

/** Puts each gene in its terms and all their ancestors. The sets must be named by term IDs. */
export async function propagate(
  sets: readonly GeneSet[],
  ontology: Ontology,
  { aspect, signal }: ReadGeneSetsOptions,
): Promise<{ sets: GeneSet[]; warnings: Warning[] }> {
  const warnings = [...ontology.warnings, ...lostTermWarnings(sets, ontology)];
  const genesOfTerms = new Map<OntologyTerm, string[]>();
  const pause = takeTurns(signal);
  for (const { name: gene, genes: ids } of transposeSets(sets)) {
    const reached = new Set(ids.flatMap((id) => currentTerm(ontology, id) ?? []));
    // A Set's loop goes on to what is added during it, and to nothing twice, even round a cycle.
    for (const term of reached) {
      if (!aspect || term.namespace === NAMESPACES[aspect]) addTo(genesOfTerms, term, gene);
      for (const id of term.parents) {
        const parent = ontology.terms.get(id);
        if (parent && !parent.isObsolete) reached.add(parent);
      }
    }
    await pause();
  }
  const all = Array.from(genesOfTerms, ([{ id, name }, genes]) => ({
    name: id,
    description: name,
    genes,
  }));
  return { sets: all.sort((a, b) => (a.name < b.name ? -1 : 1)), warnings };
}
