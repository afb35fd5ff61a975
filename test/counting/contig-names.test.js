const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { countReads, runExperiment } = require('../../dist/lib/index.js');
const { gff } = require('../annotation/fixtures.js');
const { tallyseq } = require('../support/cli.js');
const { randomSam } = require('../support/random-alignments.js');
const { randomFeatures, toGtf } = require('../support/random-annotation.js');
const { seededRandom } = require('../support/random.js');
const { scratchFolder, writeScratch } = require('../support/scratch.js');
const {
  countRecords,
  countsOf,
  repeat,
  safText,
  samText,
  warningCodes,
} = require('../support/small-inputs.js');

/** `reads` has the number on each contig. Each annotated contig has one gene, named after it. */
function inputs(reads, annotated) {
  const records = Object.entries(reads).flatMap(([contig, count]) =>
    repeat(count, (at) => `r${at} 0 ${contig} 110 30 20M`),
  );
  return {
    files: [writeScratch(samText(records, { contigs: Object.keys(reads) }))],
    annotation: writeScratch(safText(annotated.map((contig) => `on${contig} ${contig} 100 200 +`))),
  };
}
const messageOf = ({ warnings }, wanted) => warnings.find(({ code }) => code === wanted);

t.test('reads without genes beside genes without reads get the line for -A', async (t) => {
  for (const [reads, annotated, line] of [
    [{ chr1: 99, chrM: 1 }, ['1', 'GL1', 'MT'], /the line MT,chrM$/],
    [{ 1: 99, MT: 1 }, ['chr1', 'chrM'], /the line chrM,MT$/],
    [
      { chr1: 99, chrUn_GL000220v1: 1 },
      ['1', 'GL000220.1'],
      /the line GL000220.1,chrUn_GL000220v1$/,
    ],
    [{ chr1: 90, virus: 10 }, ['1', 'NC_1'], /'virus' has 10.0% .* the line NC_1,virus$/],
    [{ chr1: 99, decoy: 1 }, ['1', 'patch'], undefined],
    [{ chr1: 90, virus: 10 }, ['1'], undefined],
    [{ chr1: 90, chrM: 0 }, ['1', 'MT'], undefined],
  ]) {
    const found = messageOf(await countReads(inputs(reads, annotated)), 'CONTIG_NAMES_DIFFER');
    if (line) t.match(found, { level: 'warning', message: line });
    else t.equal(found, undefined);
  }
});

t.test('an alias that is not applied gets a message', async (t) => {
  const study = inputs({ chr1: 5, chrM: 5 }, ['1', 'MT']);
  const said = async (text) =>
    messageOf(await countReads({ ...study, aliases: writeScratch(text) }), 'ALIASES_NOT_APPLIED');
  t.equal(await said('MT,chrM\n'), undefined);
  t.match(await said('chrM,MT\n'), {
    level: 'warning',
    message: /'chrM,MT': the annotation's name must come first/,
  });
  t.match(await said('1,chr1\nMT,chrm\n'), {
    level: 'warning',
    message: /1 of 2 lines.*no contig 'chrm'/,
  });
  t.match(await said('MT,chrM\nGL1,chrUn\n'), { level: 'notice', message: /no contig 'GL1'/ });
});

t.test("run joins chrM to MT, and adds up a sample's files", async (t) => {
  const [one, two, three] = [1, 2, 4].map((count) =>
    inputs({ chr1: count, chrM: 10 * count }, ['1', 'MT']),
  );
  const rows = [
    ['a', one],
    ['b', two],
    ['a', three],
    ['a', three],
  ].map(([name, { files }]) => `${name},${files[0]}\n`);
  const options = {
    samples: writeScratch(`sample,bam\n${rows.join('')}`),
    annotation: one.annotation,
    strand: 0,
  };
  const result = await runExperiment({ ...options, output: scratchFolder() });
  t.same(
    [countsOf(result, 'a'), countsOf(result, 'b')],
    [
      { on1: 5, onMT: 50 },
      { on1: 2, onMT: 20 },
    ],
  );
  t.same(
    result.summary.map(({ sample, assigned }) => [sample, assigned]),
    [
      ['a', 55],
      ['b', 22],
    ],
  );
  t.ok(warningCodes(result).includes('CONTIGS_JOINED'));

  const cwd = scratchFolder();
  const files = [one, two, three].map((each) => each.files[0]);
  tallyseq(
    ['count', '-a', one.annotation, '-o', 'lanes.txt', '--sample-names', 'L1,L2,L3', ...files],
    { cwd },
  );
  const samples = writeScratch('run,library\nL1,a\nL2,b\nL3,a\n');
  const counts = [path.join(cwd, 'lanes.txt')];
  const collapsed = await runExperiment({
    samples,
    counts,
    collapseBy: 'library',
    output: scratchFolder(),
  });
  t.same(
    [[...collapsed.matrix.row('on1')], collapsed.summary.map(({ total }) => total)],
    [
      [5, 2],
      [55, 22],
    ],
  );
});

t.test('a flag that can have no effect gets a notice', async (t) => {
  for (const [options, message] of [
    [{ minFragmentLength: 9, maxFragmentLength: 99 }, '-d and -D have no effect without -P.'],
    [{ checkFragmentLength: true }, '-P has no effect on single-end reads.'],
    [{ fraction: true }, '--fraction has no effect without -M or -O.'],
    [{ geneAttribute: 'gene_name' }, /has no effect on SAF/],
    [{ fraction: true, multiOverlap: true }, undefined],
  ]) {
    const found = messageOf(
      await countRecords(['r 0 chr1 110 30 20M'], options),
      'OPTION_WITHOUT_EFFECT',
    );
    if (message) t.match(found, { level: 'notice', message });
    else t.equal(found, undefined);
  }
});

t.test('the notice is true: such a flag changes no count', async (t) => {
  const random = seededRandom(5);
  const contigs = ['chr1', 'chr2'];
  const annotation = writeScratch(toGtf(randomFeatures(random, contigs)));
  const flags = [
    ...[{ checkFragmentLength: true }, { excludeChimeras: true }, { donotsort: true }],
    ...[{ fraction: true }, { maxFragmentLength: 60 }, { readShiftType: 'left' }, { maxMOp: 1 }],
  ];
  let noticed = 0;
  for (const paired of [true, false]) {
    const files = [
      writeScratch(randomSam(random, { contigs, paired, templates: 300, mostGaps: 3 })),
    ];
    for (const base of [
      {},
      { paired: true },
      { countReadPairs: true },
      { paired: true, countReadPairs: true },
      { longReads: true },
    ]) {
      const count = (more) => countReads({ files, annotation, ...base, ...more });
      const plain = await count({});
      for (const flag of flags) {
        const result = await count(flag);
        if (!messageOf(result, 'OPTION_WITHOUT_EFFECT')) continue;
        noticed++;
        const outcome = ({ matrix, summary }) => [matrix.toArray(), summary];
        t.same(outcome(result), outcome(plain), JSON.stringify([paired, base, flag]));
      }
    }
  }
  t.ok(noticed > 30);
});

t.test("RefSeq's biotypes, which only the genes' rows have", async (t) => {
  const place = { contig: 'chr1', start: 100, end: 200 };
  const gene = { ...place, type: 'gene' };
  const { files } = inputs({ chr1: 3 }, []);
  for (const text of [
    gff('gene_id "A"; transcript_id ""; gene_biotype "lncRNA";', gene) +
      gff('gene_id "A"; transcript_id "NR_1"; gene "A";', place),
    gff('gene_id "A"; gene "A";', place) + gff('gene_id "A"; gene_biotype "lncRNA";', gene),
    gff('ID=gene-A;gene=A;gene_biotype=lncRNA', gene) +
      gff('ID=exon-1;Parent=gene-A;gene=A', place),
  ]) {
    const [annotation, cwd] = [writeScratch(text), scratchFolder()];
    t.same(countsOf(await countReads({ files, annotation, geneAttribute: 'gene_biotype' })), {
      lncRNA: 3,
    });
    tallyseq(
      [
        'count',
        '-a',
        annotation,
        ...(text.includes('ID=') ? ['-g', 'gene'] : []),
        '-o',
        'out',
        '--multiqc',
        'm',
        ...files,
      ],
      { cwd },
    );
    const written = fs.readdirSync(cwd).find((name) => name.includes('biotypes'));
    t.match(fs.readFileSync(path.join(cwd, written), 'utf8'), /"lncRNA": ?3/);
  }
});
