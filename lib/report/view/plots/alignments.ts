// Plots of the QC of the alignments.
import type { AlignmentData, CurveName, SampleData, ShareName } from '../../shared/data.js';
import type { Figure } from '../drawing/figure.js';
import { powersOfTen, scaleFromZero, scaleOf } from '../drawing/frame.js';
import { curveFigure, type CurveText } from './curves.js';
import { shareFigure } from './shares.js';

const SHARES: Record<ShareName, Pick<Figure, 'name' | 'title' | 'caption'>> = {
  regions: {
    name: 'regions',
    title: 'Where the bases lie',
    caption:
      'Introns point to unspliced RNA, which is usual without poly(A) selection. Many bases between genes point to genomic DNA.',
  },
  ribosomal: {
    name: 'rrna',
    title: 'Ribosomal RNA',
    caption:
      'The mapped reads in genes of rRNA, multi-mapped ones included. Copies that the genome or the annotation lacks are missed.',
  },
  mitochondrial: {
    name: 'mitochondrial',
    title: 'Mitochondrial reads',
    caption:
      'Their share depends on the tissue. One sample far above its like may come from damaged cells.',
  },
  junctions: {
    name: 'junctions',
    title: 'Splice junctions',
    caption:
      'Uniquely mapped reads across an intron, by whether the annotation has it. Many novel ones point to a thin or mismatched annotation.',
  },
};

const CURVES: Record<CurveName, CurveText> = {
  geneBody: {
    name: 'gene-body',
    title: 'Coverage along transcripts',
    caption:
      "Of the best covered transcripts. A curve that rises towards the 3' end points to degraded RNA.",
    scaleOfX: (values) => scaleOf("Percent of the length, from 5' to 3'", values, 0.001),
    yName: "Depth over the transcript's mean",
  },
  insertSizes: {
    name: 'insert-sizes',
    title: 'Insert sizes',
    caption:
      'The span of each pair on the genome, up to 800 bases. Inserts shorter than the reads waste sequencing.',
    scaleOfX: (values) => scaleFromZero('Bases', values, 0.001),
    yName: 'Percent of pairs, per 10 bases',
  },
  duplication: {
    name: 'duplication',
    title: 'Duplication against expression',
    caption:
      'Strongly expressed genes have duplicates by chance. A curve that is high at the left too points to over-amplification.',
    scaleOfX: (values) => powersOfTen(scaleOf('Fragments per kilobase of gene', values)),
    yName: 'Percent duplicates',
  },
  genesDetected: {
    name: 'gene-saturation',
    title: 'Saturation of genes',
    caption:
      'The genes found in a tenth of the reads, in two tenths, and so on. If a curve still climbs, more sequencing would find more.',
    scaleOfX: (values) => scaleFromZero('Assigned fragments', values),
    yName: 'Genes detected',
  },
  knownJunctions: {
    name: 'junction-saturation',
    title: 'Saturation of junctions',
    caption:
      'The same for annotated junctions. A study of splicing needs these curves to level off.',
    scaleOfX: (values) => scaleFromZero('Assigned fragments', values),
    yName: 'Known junctions detected',
  },
};

export function alignmentShareFigures(samples: SampleData, { shares }: AlignmentData): Figure[] {
  return (Object.keys(SHARES) as ShareName[])
    .filter((key) => shares[key].some(({ name }) => name !== 'Other'))
    .map((key) => shareFigure(samples, shares[key], SHARES[key]));
}

export function alignmentCurveFigures(samples: SampleData, { curves }: AlignmentData): Figure[] {
  return (Object.keys(CURVES) as CurveName[])
    .filter((key) => curves[key].length > 0)
    .map((key) => curveFigure(samples, curves[key], CURVES[key]));
}
