const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { countReads } = require('../../dist/lib/index.js');
const { DATA, needsData } = require('../support/public-data.js');
const { scratchPath, writeScratch } = require('../support/scratch.js');
const { compareWithFeatureCounts } = require('./differential/featurecounts.js');
const { compareWithHtseq } = require('./differential/htseq.js');
const { assertNoDifference } = require('./differential/run-cases.js');

t.setTimeout(0);

const OPTION_SETS = [
  {},
  { perFeature: true, multiOverlap: true, readReport: 'CORE' },
  { multiMapping: true, multiOverlap: true, fraction: true },
  { multiMapping: true, primary: true, ignoreDup: true, minMappingQuality: 3, strand: 1 },
  { strand: 2, minOverlap: 20, largestOverlap: true },
  { fracOverlap: 0.6, nonOverlap: 30, multiMapping: true },
  { fracOverlapFeature: 0.2, nonOverlapFeature: 900, multiOverlap: true },
  { minOverlap: -40, splitOnly: true, junctions: true },
  { readExtension5: 30, readExtension3: 90, nonSplitOnly: true },
  { read2pos: 5, readShiftSize: 11, readShiftType: 'downstream', maxMOp: 1 },
  { read2pos: 3, perFeature: true, junctions: true, multiMapping: true },
  { requireBothEnds: true, excludeChimeras: true },
  {
    requireBothEnds: true,
    checkFragmentLength: true,
    minFragmentLength: 120,
    maxFragmentLength: 400,
  },
];
const PAIRED_LAYOUTS = [{ paired: true }, { paired: true, countReadPairs: true }];

function inFolder(name, pattern) {
  const folder = path.join(DATA, name);
  return fs
    .readdirSync(folder)
    .filter((file) => pattern.test(file))
    .map((file) => path.join(folder, file));
}

function airway() {
  return { files: inFolder('airway', /\.bam$/), annotation: inFolder('airway', /\.gtf$/)[0] };
}

function casesOf(files, common, layouts, optionSets = OPTION_SETS) {
  return layouts.flatMap((layout) =>
    optionSets.map((options) => ({ files, options: { ...common, ...layout, ...options } })),
  );
}

const compare = (testCase, folder) => compareWithFeatureCounts(testCase, folder, { threads: 2 });

t.test('airway equals featureCounts', needsData, async (t) => {
  const { files, annotation } = airway();
  t.equal(files.length, 8);
  const gtfOptions = [
    {
      featureTypes: ['CDS', 'UTR'],
      geneAttribute: 'gene_name',
      extraAttributes: ['gene_biotype', 'exon_number'],
    },
    { geneAttribute: 'transcript_id', multiOverlap: true, readReport: 'BAM' },
    { readReport: 'SAM', strand: [0, 1, 2, 0, 1, 2, 0, 1] },
  ];
  const cases = casesOf(files, { annotation }, PAIRED_LAYOUTS, [...OPTION_SETS, ...gtfOptions]);
  await assertNoDifference(t, cases, compare, 0.99);
});

t.test('airway equals featureCounts in every order', needsData, async (t) => {
  const { files, annotation } = airway();
  const reordered = [['sort'], ['sort', '-n'], ['collate']].map((command) => {
    const file = scratchPath(`${command.join('')}.bam`);
    execFileSync('samtools', [...command, '-o', file, files[0]]);
    return file;
  });
  const cases = casesOf(reordered, { annotation }, [PAIRED_LAYOUTS[1]]);
  await assertNoDifference(t, cases, compare, 0.99);
});

t.test('airway equals htseq-count', needsData, async (t) => {
  const { files, annotation } = airway();
  const cases = ['union', 'intersection-strict', 'intersection-nonempty'].map((mode, strand) => ({
    file: files[strand],
    options: { annotation, mode, strand },
    order: 'pos',
  }));
  await assertNoDifference(t, cases, compareWithHtseq, 0.99);
});

t.test('airway is inferred to be unstranded', needsData, async (t) => {
  const { summary } = await countReads({ ...airway(), strand: 'auto' });
  t.strictSame(
    summary.map(({ strand }) => strand),
    Array(8).fill(0),
  );
});

/** Which annotations go with the alignments of Subread's own tests, by the start of their name. */
const SUBREAD_ANNOTATIONS = [
  ['across_genes', ['across_genes.gtf']],
  ['across_intron', ['across_intron.gtf']],
  ['intron_between', ['intron_between.gtf']],
  ['corner-BINS', ['corner-BINS.SAF']],
  ['corner-fractions', ['corner-fractions.SAF']],
  ['test-fracOverlap', ['corner-fractions.SAF']],
  ['test-chralias', ['test-chralias.GTF', 'test-chralias.SAF'], 'test-chralias.txt'],
  ['test-chrname', ['test-chrname.SAF']],
  ['', ['test-minimum.GTF', 'test-minimum.SAF']],
];

/**
 * Under --read2pos, featureCounts puts a mate that is missing from the file at a position read from
 * unrelated memory, which varies around 22,000 from run to run. Two files have such reads and their
 * annotation has an exon there, so for those cases that exon is moved.
 */
function withNoExonAtStrayPosition(annotation) {
  return writeScratch(
    fs.readFileSync(annotation, 'utf8').replace('\t20000\t30000\t', '\t25000\t30000\t'),
  );
}

async function subreadCases(file) {
  const beside = (name) => name && path.join(path.dirname(file), name);
  const [, annotations, aliases] = SUBREAD_ANNOTATIONS.find(([start]) =>
    path.basename(file).startsWith(start),
  );
  const commons = annotations.map((name) => ({
    annotation: beside(name),
    annotationFormat: name.endsWith('.SAF') ? 'SAF' : 'GTF',
    aliases: beside(aliases),
  }));
  const { summary } = await countReads({ ...commons[0], files: [file] });
  const layouts = summary[0].layout === 'paired' ? PAIRED_LAYOUTS : [{}, { longReads: true }];
  return commons
    .flatMap((common) => casesOf([file], common, layouts))
    .map(({ files, options }) => ({
      files,
      // featureCounts crashes on -L with -J.
      options: {
        ...options,
        junctions: options.junctions && !options.longReads,
        ...(options.read2pos &&
          options.countReadPairs &&
          /corner-(JUNC|reduction)/.test(file) && {
            annotation: withNoExonAtStrayPosition(options.annotation),
          }),
      },
    }));
}

t.test("Subread's test inputs equal featureCounts", needsData, async (t) => {
  const files = inFolder('subread', /\.[sb]am$/);
  t.ok(files.length >= 26);
  const cases = (await Promise.all(files.map(subreadCases))).flat();
  await assertNoDifference(t, cases, compare, 0.5);
});
