// What an annotation says about genes, under the attribute names of each of its common sources.
import type { Annotation, GeneColumns } from './annotation.js';
import type { Selection } from './scan-plan.js';

/** In order of preference. Those of `onGene` mean something else on a transcript or an exon. */
const COLUMNS = {
  gene_name: { anywhere: ['gene_name', 'gene_symbol', 'gene'], onGene: ['Name'] },
  gene_biotype: { anywhere: ['gene_biotype', 'gene_type'], onGene: ['biotype'] },
};
const GENE_TYPES = [
  ...['gene', 'pseudogene', 'protein_coding_gene', 'transposable_element_gene', 'mt_gene'],
  'processed_transcript',
  ...['nc', 'linc', 'lnc', 'mi', 'r', 'sn', 'sno', 't'].map((kind) => `${kind}RNA_gene`),
];

type Lookup = (feature: number) => string | undefined;

export function firstAttribute({ extraAttributes }: Annotation, names: readonly string[]): Lookup {
  const columns = names.flatMap((name) =>
    extraAttributes.filter((column) => column.name === name && column.values.some(Boolean)),
  );
  return (feature) => {
    for (const { values, valueOfFeature } of columns) {
      const value = values[valueOfFeature[feature]];
      if (value) return value;
    }
    return undefined;
  };
}

/** Each gene's first row, by preference one without a Parent. Ensembl's transcripts may have a gene's type too. */
function ownRows(rows: Annotation): Map<string, number> {
  const parentOf = firstAttribute(rows, ['Parent']);
  const own = new Map<string, number>();
  rows.features.gene.forEach((gene, row) => {
    const id = rows.geneIds[gene];
    const known = own.get(id);
    if (known === undefined || (parentOf(known) && !parentOf(row))) own.set(id, row);
  });
  return own;
}

export function geneColumns(exons: Annotation, genes?: Annotation): GeneColumns {
  // In miRBase and in bacteria, a counted row may be all that there is of its gene.
  const sources = !genes ? [] : exons.format === 'GFF3' ? [genes, exons] : [genes];
  const rowsOfSources = sources.map(ownRows);
  const columns = Object.entries(COLUMNS).map(([name, { anywhere, onGene }]) => {
    const ofExon = firstAttribute(exons, anywhere);
    const cells = exons.geneIds.map((): string | null => null);
    exons.features.gene.forEach((gene, feature) => (cells[gene] ??= ofExon(feature) ?? null));
    sources.forEach((source, at) => {
      const ofGene = firstAttribute(source, [...anywhere, ...onGene]);
      exons.geneIds.forEach(
        (id, gene) => (cells[gene] ??= ofGene(rowsOfSources[at].get(id) ?? -1) ?? null),
      );
    });
    return [name, cells] as const;
  });
  return Object.fromEntries(columns.filter(([, cells]) => cells.some(Boolean)));
}

/** The features with these attributes too, and the genes' own rows, which alone have RefSeq's biotypes. */
export function describingSelections(
  selection: Selection,
): [features: Selection, genes: Selection] {
  const wanted = [
    ...Object.values(COLUMNS).flatMap(({ anywhere, onGene }) => [...anywhere, ...onGene]),
    'Parent',
  ];
  return [
    { ...selection, extraAttributes: [...selection.extraAttributes, ...wanted] },
    {
      geneAttribute: selection.geneAttribute,
      featureTypes: GENE_TYPES,
      extraAttributes: wanted,
      skipMissingAttribute: false,
      optional: 'rows',
    },
  ];
}
