// Finds genes by ID or by symbol, for gene sets, lists of genes and look-ups.
import { IdIndex } from './match-ids.js';

export interface GeneNames {
  readonly geneIds: readonly string[];
  readonly symbols?: readonly (string | number | null)[];
}

export interface FoundGenes {
  readonly kind: 'id' | 'unversionedId' | 'symbol';
  /** Several where genes share a symbol. */
  readonly rows: readonly number[];
}

const KINDS = {
  exact: 'id',
  id: 'id',
  version: 'unversionedId',
  locus: 'unversionedId',
  symbol: 'symbol',
} as const;

/** A name is tried as an ID, then as a symbol, and then as another form of an ID. */
export function geneFinder(
  { geneIds, symbols = [] }: GeneNames,
  options?: { readonly ignoreCase?: boolean },
): (name: string) => FoundGenes | undefined {
  const [ids, names] = [geneIds, symbols].map((list) => new IdIndex(list, options));
  return (name) => {
    const [asId, asSymbol] = [ids.findExactly(name), names.findExactly(name)];
    if (asId) return { kind: 'id', rows: asId };
    if (asSymbol) return { kind: 'symbol', rows: asSymbol };
    const byId = ids.find(name);
    if (byId) return { kind: KINDS[byId.kind], rows: byId.rows };
    const rows = symbols.length > 0 ? names.find(name)?.rows : undefined;
    return rows && { kind: 'symbol', rows };
  };
}
