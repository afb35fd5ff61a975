import { invalidInput, type Warning } from '../../errors.js';
import { cutShort } from '../../io/cut-files.js';
import type { TextOptions } from '../../io/text-encoding.js';
import { readText } from '../../io/text-file.js';
import { visitLines } from '../../io/text-lines.js';
import { examples } from '../gene-sets.js';

export interface OntologyTerm {
  id: string;
  name: string;
  namespace: string;
  isObsolete: boolean;
  readonly alternativeIds: string[];
  readonly replacements: string[];
  /** By `is_a` and `part_of`, the relations over which an annotation stays true. */
  readonly parents: string[];
}

export interface Ontology {
  readonly file: string;
  /** By ID, and by each alternative ID. */
  readonly terms: ReadonlyMap<string, OntologyTerm>;
  readonly warnings: readonly Warning[];
}

function emptyTerm(): OntologyTerm {
  const lists = { alternativeIds: [], replacements: [], parents: [] };
  return { id: '', name: '', namespace: '', isObsolete: false, ...lists };
}

/** Drops the comment after `!`, and undoes backslashes. */
function plainText(value: string): string {
  return value.replace(/\s+!\s.*/, '').replace(/\\(.)/g, '$1');
}

function addTag(term: OntologyTerm, tag: string, value: string): void {
  const [first, second] = value.split(/[\s!{]+/, 2);
  if (tag === 'id') term.id = first;
  else if (tag === 'name') term.name = plainText(value);
  else if (tag === 'namespace') term.namespace = first;
  else if (tag === 'is_obsolete') term.isObsolete = first.toLowerCase() === 'true';
  else if (tag === 'alt_id') term.alternativeIds.push(first);
  else if (tag === 'replaced_by') term.replacements.push(first);
  else if (tag === 'is_a') term.parents.push(first);
  else if (tag === 'relationship' && /^(part_of|BFO:0000050)$/.test(first))
    term.parents.push(second);
}

function missingParents(file: string, terms: ReadonlyMap<string, OntologyTerm>): Warning[] {
  const parents = [...terms.values()].flatMap((term) => term.parents);
  const missing = new Set(parents.filter((parent) => !terms.has(parent)));
  if (missing.size === 0) return [];
  const message =
    `${file} lacks ${missing.size} of the terms that it names as parents (${examples(missing)}), ` +
    'so genes do not reach the terms above them. It may be cut short.';
  return [{ code: 'ONTOLOGY_INCOMPLETE', level: 'warning', message, file }];
}

export async function readObo(path: string, options: TextOptions): Promise<Ontology> {
  const text = await readText(path, { ...options, expected: 'an ontology' });
  const { file, warnings } = text;
  const stanzas: OntologyTerm[] = [];
  let term: OntologyTerm | undefined;
  await visitLines(text, options.signal, (untrimmed, number, isUnterminated) => {
    const line = untrimmed.trim();
    if (isUnterminated && !/^!|:\s*\S/.test(line)) {
      throw cutShort(`${file}, line ${number}`, "before a tag's value");
    }
    if (line.startsWith('[')) {
      term = line.startsWith('[Term]') ? emptyTerm() : undefined;
      if (term) stanzas.push(term);
    }
    const colon = line.indexOf(':');
    if (term && colon > 0) addTag(term, line.slice(0, colon), line.slice(colon + 1).trim());
  });
  if (stanzas.length === 0) {
    throw invalidInput(
      `${file} has no [Term], so it is no OBO file. Give one such as go-basic.obo.`,
    );
  }
  const terms = new Map(stanzas.map((each) => [each.id, each]));
  for (const each of stanzas) {
    // A merged term may also have a stanza of its own, which says that it is obsolete.
    for (const id of each.alternativeIds)
      if (terms.get(id)?.isObsolete ?? true) terms.set(id, each);
  }
  return { file, terms, warnings: [...warnings, ...missingParents(file, terms)] };
}
