// Counting molecules by cell: against plain counting of all the reads, and against
// htseq-count-barcodes on a part of them.
import type { Case, CaseSettings, Commands } from '../harness/cases.js';
import { inflateFloorCommand, tallyseqCount } from '../harness/measure.js';
import { CELL_FOLDER, HTSEQ_MATRIX, PLAIN_TABLE } from './compare.js';

const BY_CELL = ['--cell-tag', 'CB', '--umi-tag', 'UB', '-o', CELL_FOLDER];

function wholeCase({ droplets }: CaseSettings, threads: number): Case {
  const prepare = async (): Promise<Commands> => {
    const { annotation, bams } = await droplets();
    const shared = ['-T', String(threads), '-a', annotation, bams[0].path];
    return {
      tallyseq: tallyseqCount([...shared, ...BY_CELL]),
      peer: [tallyseqCount([...shared, '-o', PLAIN_TABLE])],
      floor: inflateFloorCommand(bams[0].path),
    };
  };
  return {
    ...{ name: `molecules-T${threads}`, group: 'molecules', kind: 'other', threads, prepare },
    ...{ peer: 'counting reads', targetRatio: 0.5, targetMegabytes: 1000 },
  };
}

function htseqCase({ droplets, derived }: CaseSettings): Case {
  const prepare = async (): Promise<Commands> => {
    const whole = await droplets();
    const { annotation, bam: ofContig } = await derived.oneContig(
      whole.annotation,
      whole.bams[0].path,
    );
    const bam = await derived.undisputedMolecules(annotation, ofContig);
    const ours = [
      '--mode',
      'union',
      '-s',
      '0',
      '--umi-method',
      'exact',
      '-T',
      '1',
      '-a',
      annotation,
    ];
    const theirs = ['-q', '-s', 'no', '--counts_output_sparse', '-c', `${HTSEQ_MATRIX}.mtx`];
    return {
      tallyseq: tallyseqCount([...ours, ...BY_CELL, bam]),
      peer: [['htseq-count-barcodes', ...theirs, bam, annotation]],
    };
  };
  const name = 'molecules-htseq';
  return {
    name,
    group: name,
    kind: 'other',
    threads: 1,
    peer: 'htseq-count-barcodes',
    targetRatio: 20,
    prepare,
  };
}

export function moleculeCases(settings: CaseSettings): Case[] {
  return [
    ...settings.threadCounts.map((threads) => wholeCase(settings, threads)),
    htseqCase(settings),
  ];
}
