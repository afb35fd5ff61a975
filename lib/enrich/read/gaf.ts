// The Gene Ontology's annotation format, versions 1.0 to 2.2.
import { invalidInput, invalidOption } from '../../errors.js';
import { cutShort } from '../../io/cut-files.js';
import type { LoadedTable } from '../../io/table/load-table.js';
import { visitLines } from '../../io/text-lines.js';
import { addTo } from '../../lists-by-key.js';
import { isGeneAccession } from '../../tables/id-forms.js';
import { excerpt } from '../../wording.js';
import type { ReadGeneSetsOptions } from '../options.js';
import type { SetReading } from '../set-readings.js';
import { gmtCells } from './gmt.js';

/** Up to the last one that every annotation must fill. */
const REQUIRED_COLUMNS = 15;
const SYNONYMS = 10;
const TERM = /^[A-Za-z]+:\d+$/;
const NEGATED = /(^|\|)\s*NOT\b/i;
const EVIDENCE_CODES =
  'EXP IDA IPI IMP IGI IEP HTP HDA HMP HGI HEP IBA IBD IKR IRD ISS ISO ISA ISM IGC RCA TAS NAS IC ND IEA';

function isComment(line: string): boolean {
  return /^\s*"?[!#]/.test(line);
}

export function looksLikeGaf(lines: readonly string[], delimiter: string): boolean {
  return lines.some((line) => {
    if (isComment(line)) return /^"?!\s*gaf-version/i.test(line);
    const cells = gmtCells(line.slice(0, 400), delimiter);
    return cells.length >= 9 && TERM.test(cells[4]) && /^[A-Z]$/.test(cells[8]);
  });
}

function evidenceToExclude(codes: readonly string[]): Set<string> {
  const excluded = new Set(codes.map((code) => code.trim().toUpperCase()));
  const known = EVIDENCE_CODES.split(' ');
  const unknown = [...excluded].find((code) => !known.includes(code));
  if (unknown === undefined) return excluded;
  throw invalidOption(`There is no evidence code '${unknown}'. They are: ${known.join(', ')}.`);
}

interface Product {
  readonly id: string;
  readonly symbol: string;
  /** Joined by bars. In yeast and in Arabidopsis, only these have the ID that annotations use. */
  readonly synonyms: string;
}

/** A synonym that is another gene's symbol, or that several genes share, could mean the wrong gene. */
function ownSynonyms(products: readonly Product[]): Map<string, string[]> {
  const owners = new Map<string, string | null>(products.map(({ symbol }) => [symbol, symbol]));
  const listed = products.map(({ synonyms }) => synonyms.split('|').map((name) => name.trim()));
  products.forEach(({ symbol }, at) => {
    for (const name of listed[at])
      owners.set(name, (owners.has(name) ? owners.get(name) : symbol) === symbol ? symbol : null);
  });
  return new Map(
    products.map(({ id, symbol }, at) => [
      id,
      listed[at].filter((name) => isGeneAccession(name) || owners.get(name) === symbol),
    ]),
  );
}

/** Each term's own genes, by the database's ID, without those annotated as NOT having it. */
export async function parseGaf(
  { file, bytes }: LoadedTable,
  delimiter: string,
  { excludeEvidence = [], signal }: ReadGeneSetsOptions,
): Promise<SetReading> {
  const excluded = evidenceToExclude(excludeEvidence);
  const genesOfTerms = new Map<string, string[]>();
  const products = new Map<string, Product>();
  await visitLines({ file, bytes }, signal, (line, number, isUnterminated) => {
    if (isComment(line) || /^[\s,;"]*$|^sep=.$/.test(line)) return;
    const cells = line.includes('"') ? gmtCells(line, delimiter) : line.split(delimiter);
    const [, id, symbol, qualifier, term, , evidence] = cells
      .slice(0, 7)
      .map((cell) => cell.trim());
    if (cells.length < REQUIRED_COLUMNS && isUnterminated) {
      throw cutShort(`${file}, line ${number}`, `after ${cells.length} of its columns`);
    }
    if (cells.length < REQUIRED_COLUMNS || !TERM.test(term) || id === '') {
      const fault =
        cells.length < REQUIRED_COLUMNS
          ? `${cells.length} columns, and GAF has at least ${REQUIRED_COLUMNS}`
          : `${excerpt(id)} and ${excerpt(term)} where a gene's ID and a term belong`;
      throw invalidInput(
        `${file}, line ${number}: it has ${fault}. The file may be cut short or edited. Fetch it again.`,
      );
    }
    // One copy of each ID is kept, since every piece of a line would keep the whole line alive.
    const product = products.get(id) ?? { id, symbol, synonyms: cells[SYNONYMS] };
    products.set(id, product);
    if (NEGATED.test(qualifier) || excluded.has(evidence)) return;
    addTo(genesOfTerms, term, product.id);
  });
  return {
    sets: Array.from(genesOfTerms, ([name, genes]) => ({ name, genes })),
    symbols: new Map(Array.from(products.values(), ({ id, symbol }) => [id, symbol])),
    synonyms: ownSynonyms([...products.values()]),
    description: 'column 5 as the sets, and columns 2, 3 and 11 as the genes (GAF)',
  };
}
