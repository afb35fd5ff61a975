// Cells that do not hold just one name: placeholders, lists, and the labels of rows that are no gene.

/** `nan` and `na` are genes of the fly, so these two count only in capitals. */
const PLACEHOLDER = /^(NA|NaN|)$/;
const WORDS_FOR_NONE =
  /^([-._?–—]+|-+NA-+|#?n\/a|n\.a\.|<na>|null|none|undefined|un(known|annotated|assigned|classified)|not (assigned|available|annotated)|no[ _](go|ips|hits?|match|terms?|annotations?|pathways?)\b.*)$/i;

/** htseq-count's (once without the underscores, and with an X from R), DEXSeq's, STAR's, and sums. */
const SUMMARY_ROW =
  /^(X?__[a-z].*|_[a-z_]+|X_(ambiguous\w*|empty|lowaqual|notaligned)|no_feature|ambiguous|too_low_aQual|not_aligned|alignment_not_unique|N_(unmapped|multimapping|noFeature|ambiguous)|Unassigned_\w+|(Grand )?(Total|total|TOTAL)s?([ _]([Cc]ounts?|[Rr]eads))?:?|Sum|SUM)$/;
/** What a program calls all the features that had no ID. STAR's is MissingGeneID. */
const POOLED_ROW = /^(MissingGeneID|[-.*]+|#N\/A|<NA>)$/;

/** The accessions of GO, Reactome, KEGG, InterPro, Pfam and the Enzyme Commission. */
const TERM =
  /(?<!\w)(GO:\d+|R-[A-Z]{3}-\d+|(?:[KM]|ko|map|(?<=path:)[a-z]{3,4})\d{5}|IPR\d{6}|PF\d{5}|EC:[\d.n-]+)(?!\w)/g;

/** Whether a cell stands for "none". */
export function isPlaceholder(cell: string): boolean {
  return PLACEHOLDER.test(cell) || WORDS_FOR_NONE.test(cell);
}

export function isSummaryRow(id: string): boolean {
  return SUMMARY_ROW.test(id);
}

export function isPooledRow(id: string): boolean {
  return POOLED_ROW.test(id);
}

/** eggNOG-mapper gives each KEGG pathway twice, as ko00010 and as map00010. */
export function termsIn(cell: string): string[] {
  const terms: string[] = cell.match(TERM) ?? [];
  return terms.filter((term) => !(term.startsWith('map') && terms.includes(`ko${term.slice(3)}`)));
}

export type Splitter = (cell: string) => string[];

function splittingAt(separators: readonly string[]): Splitter {
  const pattern = RegExp(separators.map((each) => `[${each}]+`).join('|') || '(?!)');
  return (cell) =>
    (pattern.test(cell) ? cell.split(pattern).map((item) => item.trim()) : [cell]).filter(
      (item) => !isPlaceholder(item),
    );
}

/**
 * For a column of sets. A name may hold a comma or a semicolon, so these separate only where the
 * parts also stand alone, or where each gene has one row and most rows have a list.
 */
export function splitterOfSets(cells: readonly string[], hasRowPerGene: () => boolean): Splitter {
  const distinct = new Set(cells);
  const names = [...distinct].filter((cell) => !isPlaceholder(cell));
  const isDecorated = (name: string): boolean => /^(\w+:)?[\w:.-]+(\([\w,]+\))?$/.test(name);
  const isOfTerms =
    names.some((name) => (name.match(TERM)?.length ?? 0) > 1) ||
    names.every((name) => isDecorated(name) && termsIn(name).length === 1);
  const separates = (separator: string): boolean => {
    const lists = names.filter((name) => name.includes(separator));
    const itemsOf = splittingAt([separator]);
    const proven = lists.filter((list) => itemsOf(list).some((item) => distinct.has(item)));
    if (proven.length * 2 >= lists.length) return true;
    // Prose has a small letter after its commas.
    const isProse = separator === ',' && lists.some((list) => /, [a-z]/.test(list));
    return lists.length * 2 > names.length && !isProse && hasRowPerGene();
  };
  const split = splittingAt(['|', ...[';', ','].filter(separates)]);
  const known = new Map<string, string[]>();
  return (cell) => {
    let items = known.get(cell);
    if (items) return items;
    const terms = isOfTerms ? termsIn(cell) : [];
    known.set(cell, (items = terms.length > 0 ? terms : split(cell.normalize('NFKC'))));
    return items;
  };
}

/** For a column of genes. A bar may also join an ID to its symbol, but then it does so in every cell. */
export function splitterOfGenes(cells: readonly string[]): Splitter {
  const varies = (separator: string): boolean => {
    const lengths = new Set<number>();
    for (const cell of cells)
      lengths.add(cell.includes(separator) ? cell.split(separator).length : 1);
    return lengths.size > 1 && Math.max(...lengths) > 2;
  };
  return splittingAt([',', ';', ...['|', '/', ' '].filter(varies)]);
}
