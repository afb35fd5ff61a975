// The methods paragraph. Every sentence follows from what was done, and none from a default.
import { basename } from 'node:path';

import { umiMethodOf } from '../../counting/molecules/options.js';
import { COUNTING_OPTIONS, type CountingOptions } from '../../counting/options.js';
import { STRAND_NAMES } from '../../counting/strandedness.js';
import { filterOf } from '../../counting/variants.js';
import { type GeneSetBias, takesResults } from '../../enrich/options.js';
import type { GeneSetTests } from '../../enrich/set-tests.js';
import { bareFlag } from '../../option-checks.js';
import { counted, grouped, listed } from '../../wording.js';
import { version } from '../../version.js';
import type { Study, Transform } from '../content/study.js';
import { UMAP_COMPONENTS, UMAP_NEIGHBOURS } from '../content/umap.js';
import type { ReportInput } from '../input.js';
import { describeAnalysis } from './de-methods.js';
import { cite } from './references.js';

const TRANSFORMS: Record<Transform, string> = {
  vst: `the variance-stabilizing transformation of DESeq2, blind to the design ${cite('anders2010', 'love2014')}`,
  tmm: `log2 counts per million, with TMM normalization ${cite('robinsonOshlack2010')}`,
  totals: 'log2 counts per million',
  'given-vst': `the variance-stabilizing transformation of DESeq2 ${cite('anders2010', 'love2014')}`,
  'given-rlog': `the regularized logarithm of DESeq2 ${cite('love2014')}`,
  'given-log-cpm': 'log2 counts per million',
  'given-other': 'transformed values that were supplied with the counts',
};

const DIVIDED = `each transcript's counts were divided by their overdispersion in the quantifier's bootstraps ${cite('baldoni2024')}.`;

const TESTED_ALONE =
  'which asks whether a set changes at all, not whether it changes more than other genes';

const STRATA: Record<GeneSetBias, string> = {
  expression: ' within strata of like mean expression',
  length: ' within strata of like length',
  none: '',
};

const SET_TESTS: Record<GeneSetTests['method'], string> = {
  ora: 'for over-representation with the hypergeometric test',
  camera: `with the competitive test camera ${cite('wu2012')}`,
  'camera-pr': `with the pre-ranked form of the competitive test camera ${cite('wu2012')}`,
  gsea: `with gene set enrichment analysis ${cite('subramanian2005')} on the genes' test statistics, with p-values from multilevel sampling of random sets ${cite('korotkevich2021')}`,
  fry: `with fry, a fast approximation to the rotation test ROAST ${cite('wu2010')}, ${TESTED_ALONE}`,
  roast: `with the rotation test ROAST ${cite('wu2010')}, ${TESTED_ALONE}`,
  romer: `with the rotation test romer ${cite('majewski2010', 'ritchie2015')}`,
};

/** Those that the paragraph has words for. */
const WORDED = [
  'annotation',
  'strand',
  'mode',
  'multiMapping',
  'multiOverlap',
  'largestOverlap',
  'minMappingQuality',
  'umiMethod',
];

function otherFlags(counting: CountingOptions): string[] {
  return Object.entries(COUNTING_OPTIONS).flatMap(([name, declaration]) => {
    const value = counting[name as keyof CountingOptions] as
      string | number | boolean | string[] | undefined;
    if (value === undefined || value === false || WORDED.includes(name)) return [];
    return value === true ? bareFlag(declaration) : `${bareFlag(declaration)} ${String(value)}`;
  });
}

function describeEstimates({ counts, reading = {} }: ReportInput): string[] {
  const { countsFromAbundance = 'no', keepTranscripts } = reading;
  const source = cite('soneson2015');
  const unit = keepTranscripts ? 'transcript' : 'gene';
  const unsummed = keepTranscripts
    ? ['Transcripts were not summed: each stands for a gene here.']
    : [];
  if (countsFromAbundance !== 'no') {
    return [
      `Counts were derived from each ${unit}'s estimated abundance, as ${countsFromAbundance} ${source}.`,
      ...unsummed,
    ];
  }
  if ('overdispersion' in counts.genes) return [`Before testing, ${DIVIDED}`, ...unsummed];
  if (!counts.averageLengths) return unsummed;
  const length = keepTranscripts ? 'effective' : 'average transcript';
  return [
    `Estimated counts were taken per ${unit}, with each ${unit}'s ${length} length in each sample ${source}.`,
    ...unsummed,
  ];
}

function describeOverlaps({ multiOverlap, largestOverlap, fraction }: CountingOptions): string[] {
  const share = fraction ? 'shared among them' : 'counted for each';
  if (!largestOverlap)
    return multiOverlap ? [`Reads that overlap several genes were ${share}.`] : [];
  const ties = multiOverlap ? share : 'left out';
  return [
    `Reads that overlap several genes went to the one with the largest overlap; if several tied, they were ${ties}.`,
  ];
}

function describeUmis({ summary, counting = {} }: ReportInput): string[] {
  if (!summary?.some(({ molecules }) => molecules !== undefined)) return [];
  const method = umiMethodOf(counting);
  const rules = {
    directional: `, with errors corrected by the directional method ${cite('smith2017')}`,
    exact: ', without correcting errors',
  };
  return [`Each gene's molecules were counted by their UMIs${method ? rules[method] : ''}.`];
}

function describeCounting(input: ReportInput): string[] {
  const { summary, counting } = input;
  const estimates = describeEstimates(input);
  if (estimates.length > 0) return estimates;
  if (!summary?.every(({ unit, strand }) => unit && strand !== undefined)) return [];
  const units = listed([...new Set(summary.flatMap(({ unit }) => unit ?? []))]);
  const strands = new Set(
    summary.map(({ strand = 0 }) => STRAND_NAMES[strand] + (strand ? '-stranded' : '')),
  );
  const { annotation, mode, multiMapping } = counting ?? {};
  const minMappingQuality = filterOf(counting ?? {}).minQuality;
  const others = otherFlags(counting ?? {});
  const rules = mode
    ? `htseq-count in ${mode} mode ${cite('anders2015')}`
    : `featureCounts ${cite('liao2014')}`;
  return [
    `Aligned ${units} were assigned to genes${typeof annotation === 'string' ? ` of ${basename(annotation)}` : ''}` +
      `${counting ? ` by the rules of ${rules}` : ''}, with the libraries treated as ${[...strands].join(' or ')}.`,
    ...(multiMapping ? ['Multi-mapping reads were counted.'] : []),
    ...describeOverlaps(counting ?? {}),
    ...(minMappingQuality
      ? [`A mapping quality of at least ${minMappingQuality} was required.`]
      : []),
    ...(others.length > 0 ? [`Further options of the counting were ${others.join(' ')}.`] : []),
  ];
}

function describeSets({ geneSets = [] }: ReportInput): string[] {
  const sentences = geneSets.flatMap((tests) => {
    if (!tests) return [];
    const { method, hitRule, bias, source } = tests;
    const background = takesResults(method) ? 'the tested genes' : 'the genes of that fit';
    const side = hitRule?.direction === 'both' ? '' : ` that were ${hitRule?.direction ?? ''}`;
    const basis = hitRule
      ? ` among the genes with an adjusted p-value below ${hitRule.alpha}${side}`
      : takesResults(method)
        ? ''
        : ` on a voom fit of their own ${cite('law2014')}`;
    return `Gene sets${source ? ` from ${source}` : ''} were tested${basis} ${SET_TESTS[method]}${bias ? `, against ${background}${STRATA[bias]}` : ''}, and their p-values were adjusted for the false discovery rate ${cite('benjamini1995')}.`;
  });
  return [...new Set(sentences)];
}

function describeExploration({
  data: { similarity, samples },
  transform,
  quantro,
  expressedGenes,
}: Study): string[] {
  if (!similarity) return [];
  const clustering = 'complete-linkage clustering of Euclidean distances';
  const ordinations = `principal component analysis of the ${counted(similarity.top, 'most variable gene')}, multidimensional scaling of leading log fold changes ${cite('ritchie2015')} and `;
  return [
    `Samples were compared by ${samples.names.length > 2 ? ordinations : ''}${clustering}, using ${TRANSFORMS[transform]}.`,
    ...(quantro
      ? [
          `The distributions of log2 counts per million of ${grouped(expressedGenes)} expressed genes were compared between the groups of ${samples.variables[0].name} with quantro ${cite('hicks2015')}.`,
        ]
      : []),
    ...(similarity.compared.length < samples.names.length
      ? [
          `Distances, scaling${quantro ? ', clustering and quantro' : ' and clustering'} used ${similarity.compared.length} of the ${grouped(samples.names.length)} samples, drawn from each group in turn.`,
        ]
      : []),
    ...(similarity.umap
      ? [
          `UMAP ${cite('mcinnes2018')} was run by umap-js on up to ${UMAP_COMPONENTS} principal components, with ${UMAP_NEIGHBOURS} neighbours and a fixed seed.`,
        ]
      : []),
  ];
}

function describeUsage({ usage }: ReportInput): string[] {
  if (!usage) return [];
  const { features, settings } = usage;
  const isBinned = /:E\d+$/.test(features.geneIds[0]);
  return [
    ...(isBinned
      ? [
          `Exons were cut into disjoint bins ${cite('anders2012')}, and a read was counted in every bin that it overlapped.`,
        ]
      : []),
    ...('overdispersion' in features.genes ? [`For usage, ${DIVIDED}`] : []),
    `Differential usage was tested on a voom fit of the ${isBinned ? 'bins' : 'features'} ${cite('law2014')}, by comparing each one's fold change with that of the rest of its gene, as limma's diffSplice does ${cite('ritchie2015')}. ` +
      `A gene's p-value was Simes' combination of those ${cite('simes1986')}, and it was called significant at an adjusted value below ${settings.alpha}.`,
  ];
}

function describeComparisons({ data: { contrasts } }: Study): string[] {
  const titles = contrasts.map(({ title }) => `"${title}"`);
  if (titles.length === 0) return [];
  return [
    `The ${titles.length > 1 ? 'comparisons were' : 'comparison was'} ${listed(titles, Infinity)}.`,
  ];
}

export function describeMethods(study: Study): string {
  const { input } = study;
  return [
    `The data were analysed with tallyseq ${input.provenance?.version ?? version}, using its own implementations of the published methods cited here.`,
    ...describeCounting(input),
    ...describeUmis(input),
    ...(input.qc
      ? [
          `The alignments were checked with the metrics of samtools ${cite('danecek2021')} and Picard, and for duplication against expression ${cite('sayols2016')}.`,
        ]
      : []),
    ...(input.analysis ? describeAnalysis(input.analysis, input.counts) : []),
    ...describeComparisons(study),
    ...describeSets(input),
    ...describeUsage(input),
    ...describeExploration(study),
  ].join(' ');
}
