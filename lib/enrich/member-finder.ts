import type { Found, GeneFinder } from './gene-finder.js';
import type { GeneSetCollection } from './gene-sets.js';

/** Turns one set after another into rows of our genes, and looks each name up only once. */
export class MemberFinder {
  /** Every name so far, with `null` for those that are none of our genes. */
  readonly found = new Map<string, Found | null>();
  /** For names of exactly one gene, which nearly all are, a shorter way than through `found`. */
  private readonly soleRows = new Map<string, number>();
  /** Sets are numbered from 1. */
  private readonly lastSetOfRow: Int32Array;
  private readonly rows: Int32Array;
  private set = 0;
  private size = 0;

  /** `otherNames` are tried for a member that is not found as it is. */
  constructor(
    private readonly find: GeneFinder['find'],
    private readonly otherNames: Pick<GeneSetCollection, 'symbols' | 'synonyms'>,
    genes: number,
  ) {
    this.lastSetOfRow = new Int32Array(genes);
    this.rows = new Int32Array(genes);
  }

  /** The share of our genes that have been in some set. */
  get coverage(): number {
    return this.lastSetOfRow.filter((set) => set > 0).length / this.rows.length;
  }

  /** Distinct, and in the order of the names. */
  rowsOf(names: readonly string[]): Int32Array {
    this.set++;
    this.size = 0;
    for (let at = 0; at < names.length; at++) {
      const sole = this.soleRows.get(names[at]);
      if (sole !== undefined) this.add(sole);
      else for (const row of this.lookUp(names[at])?.rows ?? []) this.add(row);
    }
    return this.rows.slice(0, this.size);
  }

  private add(row: number): void {
    if (this.lastSetOfRow[row] !== this.set) this.rows[this.size++] = row;
    this.lastSetOfRow[row] = this.set;
  }

  private lookUp(name: string): Found | null {
    const known = this.found.get(name);
    if (known !== undefined) return known;
    const result =
      this.findName(name) ??
      this.findName(this.otherNames.symbols?.get(name)) ??
      this.findSynonym(name) ??
      null;
    this.found.set(name, result);
    if (result?.rows.length === 1) this.soleRows.set(name, result.rows[0]);
    return result;
  }

  /** Among our IDs alone, since an old symbol may have passed to another gene. */
  private findSynonym(name: string): Found | undefined {
    const found = (this.otherNames.synonyms?.get(name) ?? [])
      .flatMap((synonym) => this.find(synonym) ?? [])
      .filter(({ kind }) => kind !== 'symbol');
    return found.every(({ rows }) => rows[0] === found[0].rows[0]) ? found.at(0) : undefined;
  }

  /** Callers without types give Entrez IDs as numbers. */
  private findName(name: string | number | undefined): Found | undefined {
    return name === undefined ? undefined : this.find(String(name));
  }
}
