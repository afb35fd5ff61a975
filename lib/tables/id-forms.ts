// The other ways in which one gene or transcript may be written.

/** Ensembl's, GENCODE's, RefSeq's and UCSC's. Only these have versions: the worm's Z10A1.2 has none. */
const ACCESSION = String.raw`ENS[A-Z]*\d+|MGP_[A-Z\d]+_[GT]\d+|OTT[A-Z]{4}\d+|[ANWXY][MPRGC]_\d+|uc\d{3}[a-z]{3}`;
/** GENCODE writes `.2_4` in its releases for GRCh37, and `_PAR_Y` for a second copy on Y. */
const VERSIONED = RegExp(String.raw`^(${ACCESSION})(?:\.\d+(?:_\d+)?)?(_PAR_Y)?$`, 'i');
/** As AT1G01010. Its suffix numbers a transcript in some plants, and a version in others. */
const PLANT_LOCUS = /^([A-Z][\w.]*\dg\d{4,})(\.\d+)?$/i;
const STABLE_ID = String.raw`(?:${ACCESSION}|FB(?:gn|tr)\d{7}|WBGene\d{8}|AT[1-5CM]G\d{5})(?:\.\d+(?:_\d+)?)?(?:_PAR_Y)?`;
const IS_STABLE_ID = RegExp(`^${STABLE_ID}$`, 'i');
/** What follows DEXSeq's colon is the number of an exon, and no symbol. */
const ID_THEN_SYMBOL = RegExp(
  String.raw`^(${STABLE_ID})(?!_PAR_Y)(?:_+|[:; -]+(?!E?\d+$))(\S+)$`,
  'i',
);
const SYMBOL_THEN_ID = RegExp(String.raw`^(\S+?)[_:; -]+(${STABLE_ID})$`, 'i');
const IN_BRACKETS = /^(\S+) \((\S+)\)$/;
/** No ID and symbol are longer, and the patterns would be slow. */
const LONGEST_PAIR = 200;
/** What GFF3 puts before an ID. */
const TYPE_PREFIX = /^(gene|transcript|rna)[:-](?=\D)/i;

/** Whether a name is of a known family of IDs, and so can be no symbol. */
export function isStableId(name: string): boolean {
  return IS_STABLE_ID.test(name) || VERSIONED.test(name) || PLANT_LOCUS.test(name);
}

export function isGeneAccession(name: string): boolean {
  return /^(ENS[A-Z]*G\d|FBgn\d|WBGene\d)/.test(name) || PLANT_LOCUS.test(name);
}

/** Takes apart `ENSG01|TP53`, `TP53 (7157)`, `ENSG01_TP53`, `gene:ENSG01` and GENCODE's long names. */
export function partsOf(name: string): { id: string; symbol?: string } {
  if (!/[|_:;( -]/.test(name) || VERSIONED.test(name)) return { id: name };
  const fields = name.split('|').filter(Boolean);
  if (fields.length > 2) return { id: fields.find((field) => /\d/.test(field)) ?? name };
  const bare = name.replace(TYPE_PREFIX, '');
  const patterns = name.length > LONGEST_PAIR ? [] : [IN_BRACKETS, ID_THEN_SYMBOL, SYMBOL_THEN_ID];
  const [first, second] =
    fields.length === 2 ? fields : patterns.flatMap((each) => each.exec(bare)?.slice(1) ?? []);
  if (!second) return { id: bare };
  // Two IDs are a transcript and its gene if a bar joins them, and otherwise two genes.
  if (isStableId(first) && isStableId(second)) return { id: fields.length === 2 ? first : name };
  const isReversed = isStableId(second) || (/^\d+$/.test(second) && !isStableId(first));
  return isReversed ? { id: second, symbol: first } : { id: first, symbol: second };
}

export interface Stem {
  readonly stem: string;
  /** Set if the suffix is known to be a version, so that two different ones still mean one thing. */
  readonly isVersioned: boolean;
  /** For a copy on Y, the stem of the copy on X. */
  readonly original?: string;
}

/** An ID without its suffix, if it is of a family that has one. */
export function stemOf(id: string): Stem | undefined {
  const [, accession, onY = ''] = VERSIONED.exec(id) ?? [];
  if (accession) {
    return { stem: accession + onY, isVersioned: true, original: onY && accession };
  }
  const locus = PLANT_LOCUS.exec(id)?.[1];
  return locus === undefined ? undefined : { stem: locus, isVersioned: false };
}
