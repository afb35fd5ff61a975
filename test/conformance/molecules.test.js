// Molecules against featureCounts' report of each read, htseq-count-barcodes and STARsolo, and the
// folder in SciPy and R. The differences of rule that docs/molecules.md lists are asserted too.
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const t = require('tap');
const { countReads, readCounts, writeCounts } = require('../../dist/lib/index.js');
const { samToBam } = require('../support/bam.js');
const { toFlags } = require('../support/flags.js');
const {
  countTriples,
  entriesOf,
  labelledReads,
  randomBases,
  withError,
} = require('../support/molecules.js');
const { seededRandom } = require('../support/random.js');
const { scratchFolder, scratchPath, writeScratch } = require('../support/scratch.js');
const { countRecords, repeat, samText } = require('../support/small-inputs.js');
const { writeCase } = require('./differential/featurecounts-case.js');
const { assertNoDifference, seeds } = require('./differential/run-cases.js');

const run = promisify(execFile);
const BY_TAGS = { cellTag: 'CB', umiTag: 'UB' };

t.setTimeout(0);

function firstDifference(actual, expected) {
  const key = Object.keys({ ...actual, ...expected }).find(
    (each) => actual[each] !== expected[each],
  );
  return key && `${key}: ${actual[key]}, and not ${expected[key]}`;
}

function entriesOfTable({ geneIds, sampleNames }, valueAt) {
  const all = geneIds.flatMap((id, row) =>
    sampleNames.map((name, column) => [`${id} ${name}`, valueAt(row, column)]),
  );
  return Object.fromEntries(all.filter(([, count]) => count > 0));
}

async function entriesOfFolder(folder) {
  const { matrix } = await readCounts(folder);
  return entriesOfTable(matrix, (row, column) => matrix.get(row, column));
}

async function compareWithReport(seed, folder) {
  const random = seededRandom(-seed);
  const labels = new Map();
  const labelsOf = (name) => {
    const template = name.replace(/\/[12]$/, '');
    const drawn = [
      random.pick(['AAAA', 'CCCC', 'GGGG', '-']),
      random.chance(0.1) ? '-' : `C${randomBases(random, 2, 'ACGTN')}`,
    ];
    return labels.get(template) ?? labels.set(template, drawn).get(template);
  };
  const addTags = (sam) =>
    sam.replace(
      /^([^@\t]+)\t.*/gm,
      (line, name) => `${line}\tCB:Z:${labelsOf(name)[0]}\tUB:Z:${labelsOf(name)[1]}`,
    );
  const {
    files: [file],
    options: drawn,
  } = writeCase(seed, folder, addTags);
  // The report names genes alone, and has no shares.
  const unreported = {
    perFeature: false,
    fraction: false,
    byReadGroup: false,
    junctions: false,
    genome: undefined,
  };
  const options = {
    ...drawn,
    ...unreported,
    strand: [drawn.strand].flat()[0],
    readReport: undefined,
  };
  await run('featureCounts', [
    ...toFlags(options),
    '-R',
    'CORE',
    '-o',
    path.join(folder, 'counts.txt'),
    file,
  ]);
  const assigned = fs
    .readFileSync(`${file}.featureCounts`, 'utf8')
    .split('\n')
    .map((line) => line.split('\t'))
    .filter(([, status]) => status === 'Assigned');
  const labelled = assigned.filter(([name]) => !labelsOf(name).includes('-'));
  const triples = labelled.flatMap(([name, , , genes]) =>
    genes.split(',').map((gene) => [gene, ...labelsOf(name)]),
  );
  let result;
  for (const umiMethod of ['exact', 'directional']) {
    result = await countReads({
      ...options,
      ...BY_TAGS,
      umiMethod,
      files: [file],
      threads: 1 + (seed % 3),
    });
    const { Assigned, Unassigned_NoBarcode, Unassigned_NoUMI } = result.summary[0].statuses;
    const difference = firstDifference(
      { ...entriesOf(result.cells), Assigned, lost: Unassigned_NoBarcode + Unassigned_NoUMI },
      {
        ...countTriples(triples, umiMethod),
        Assigned: labelled.length,
        lost: assigned.length - labelled.length,
      },
    );
    if (difference)
      return { result, difference: `${umiMethod} ${toFlags(options).join(' ')}: ${difference}` };
  }
  return { result };
}

t.test("the triples of featureCounts' report, on random cases", { timeout: 0 }, async (t) => {
  await assertNoDifference(t, seeds(200), compareWithReport, 0.6);
});

t.test('htseq-count-barcodes', async (t) => {
  const annotation = writeScratch(
    ['chr1 100 200 A', 'chr1 410 500 B', 'chr2 100 200 C']
      .map((row) =>
        row.replace(/(.*) (.*) (.*) (.*)/, '$1\t.\texon\t$2\t$3\t.\t+\t.\tgene_id "$4";\n'),
      )
      .join(''),
    'genes.gtf',
  );
  const both = async (triples, distance) => {
    const file = writeScratch(samToBam(samText(labelledReads(triples))), 'htseq.bam');
    const { stdout } = await run('htseq-count-barcodes', [
      '-q',
      '--correct-UMI-distance',
      distance,
      file,
      annotation,
    ]);
    const [[, ...sampleNames], ...rows] = stdout
      .trimEnd()
      .split('\n')
      .map((line) => line.split('\t'));
    const geneIds = rows.map(([id]) => id).filter((id) => !id.startsWith('__'));
    const umiMethod = distance ? 'directional' : 'exact';
    const { cells } = await countReads({
      files: [file],
      annotation,
      mode: 'union',
      ...BY_TAGS,
      umiMethod,
    });
    return [
      entriesOf(cells),
      entriesOfTable({ geneIds, sampleNames }, (row, column) => Number(rows[row][column + 1])),
    ];
  };
  const random = seededRandom(1);
  const molecules = repeat(600, () => [
    [random.pick(['A', 'B', 'C', 'none']), randomBases(random, 2), randomBases(random, 12)],
  ]);
  const copies = molecules.flatMap(([gene, cell, umi]) => [
    ...repeat(random.between(1, 4), () => [[gene, cell, umi]]),
    ...(random.chance(0.2) ? [[gene, cell, withError(random, umi)]] : []),
  ]);
  for (const distance of [0, 1]) {
    const [ours, theirs] = await both(random.shuffle(copies), distance);
    t.equal(Object.keys(theirs).length, 48);
    t.strictSame(
      ours,
      theirs,
      `equal at distance ${distance}, if a UMI has one gene and errors are rare`,
    );
  }
  const read = (gene, cell, umi, times = 1) => repeat(times, () => [[gene, cell, umi]]);
  const shared = [
    read('A', 'most', 'ACGT', 2),
    read('B', 'most', 'ACGT'),
    read('A', 'tie', 'ACGT'),
    read('B', 'tie', 'ACGT'),
    read('A', 'intron', 'ACGT'),
    read('none', 'intron', 'ACGT', 2),
  ];
  t.strictSame(
    await both(shared.flat(), 0),
    [{ 'A most': 1, 'B most': 1, 'A tie': 1, 'B tie': 1, 'A intron': 1 }, { 'A most': 1 }],
    'it gives a UMI to the fate of most of its reads',
  );
  t.strictSame(
    await both([read('A', '-', 'ACGT'), read('A', 'c', '-'), read('A', 'c', 'ACGT')].flat(), 0),
    [{ 'A c': 1 }, { 'A -': 1, 'A c': 2 }],
    'it counts placeholders',
  );
  const odd = [read('A', 'c', 'ACNT'), read('A', 'c', 'AAAA')];
  t.strictSame(
    await both(odd.flat(), 0),
    [{ 'A c': 2 }, { 'A c': 2 }],
    'it keeps UMIs with N or of one base',
  );
  const near = [
    read('A', 'even', 'AAAA', 5),
    read('A', 'even', 'AAAC', 5),
    read('A', 'chain', 'AAAA', 9),
    read('A', 'chain', 'AAAC', 4),
    read('A', 'chain', 'AACC'),
  ];
  t.strictSame(
    await both(near.flat(), 1),
    [
      { 'A even': 2, 'A chain': 1 },
      { 'A even': 1, 'A chain': 2 },
    ],
    'it merges whatever the reads, and only one step',
  );
});

t.test('STARsolo', async (t) => {
  const random = seededRandom(2);
  const cwd = scratchFolder();
  const write = (name, lines) => fs.writeFileSync(path.join(cwd, name), `${lines.join('\n')}\n`);
  const genome = randomBases(random, 30_000);
  const genes = repeat(12, (at) => `G${at}`);
  const startOf = (gene) => 1000 + 2000 * genes.indexOf(gene);
  const cells = repeat(8, () => randomBases(random, 16));
  write('genome.fa', ['>chr1', genome]);
  write('cells.txt', cells);
  write(
    'genes.gtf',
    genes.map(
      (id) =>
        `chr1\t.\texon\t${startOf(id) + 1}\t${startOf(id) + 600}\t.\t+\t.\tgene_id "${id}"; transcript_id "T${id}";`,
    ),
  );
  await run(
    'STAR',
    '--runMode genomeGenerate --genomeDir index --genomeFastaFiles genome.fa --sjdbGTFfile genes.gtf --genomeSAindexNbases 6'.split(
      ' ',
    ),
    { cwd },
  );

  /** A read is [gene, barcode, UMI, offset]. Gives our counts from STAR's BAM, and its own. */
  const both = async (reads, options, umiMethod) => {
    const record = (bases, at) => `@r${at}\n${bases}\n+\n${'I'.repeat(bases.length)}`;
    write(
      'cdna.fq',
      reads.map(([gene, , , offset = random.between(0, 500)], at) =>
        record(genome.substr(startOf(gene) + offset, 80), at),
      ),
    );
    write(
      'labels.fq',
      reads.map(([, cell, umi], at) => record(cell + umi, at)),
    );
    const flags =
      '--genomeDir index --readFilesIn cdna.fq labels.fq --soloType CB_UMI_Simple --soloCBwhitelist cells.txt --soloUMIlen 10 ' +
      '--soloCellFilter None --outSAMtype BAM SortedByCoordinate --limitBAMsortRAM 100000000 --outSAMattributes NH HI CR UR CB UB';
    await run('STAR', [...flags.split(' '), '--soloUMIdedup', options.dedup], { cwd });
    const ours = await countReads({
      ...{
        files: [path.join(cwd, 'Aligned.sortedByCoord.out.bam')],
        annotation: path.join(cwd, 'genes.gtf'),
      },
      ...{ strand: 1, cellTag: 'CB', umiTag: 'UR', umiMethod, ...options.ours },
    });
    return [entriesOf(ours.cells), await entriesOfFolder(path.join(cwd, 'Solo.out/Gene/raw'))];
  };
  const planted = repeat(2000, () => [
    [random.pick(genes), random.pick(cells), randomBases(random, 10)],
  ]);
  const copies = planted.flatMap(([gene, cell, umi]) => [
    ...repeat(random.between(2, 6), () => [[gene, cell, umi]]),
    ...(random.chance(0.3) ? [[gene, cell, withError(random, umi)]] : []),
  ]);
  const DIRECTIONAL = { dedup: '1MM_Directional_UMItools' };
  for (const [options, method] of [
    [{ dedup: 'Exact' }, 'exact'],
    [DIRECTIONAL, 'directional'],
    [{ dedup: '1MM_CR', ours: { umiTag: 'UB' } }, 'exact'],
  ]) {
    const [ours, theirs] = await both(copies, options, method);
    t.equal(Object.keys(theirs).length, genes.length * cells.length);
    t.strictSame(ours, theirs, options.dedup);
  }

  const [cell] = cells;
  const read = (gene, umi, times = 1, offset = undefined) =>
    repeat(times, () => [[gene, cell, umi, offset]]);
  const odd = [
    ...[read('G0', 'ACGTACGTAC'), read('G0', 'AAAAAAAAAA'), read('G0', 'GGNTTCCAAG')],
    ...[read('G1', 'ACGTACGTCC', 1, 560)],
    ...[read('G2', 'CCGTACGTAC', 5), read('G2', 'CCGTACGTAA', 5)],
    ...[read('G4', 'GCGTACGTAC', 2), read('G5', 'GCGTACGTAC')],
    ...[
      read('G3', 'TCGTACGTAC'),
      read('G3', 'TCGTACGTAA'),
      read('G3', 'TCGTACGTCA'),
      read('G3', 'TCGTACGCCA'),
    ],
  ].flat();
  const [ours, directional] = await both(odd, { ...DIRECTIONAL, ours: { cellTag: 'CR' } });
  const [, ofDefault] = await both(odd, { dedup: '1MM_All' });
  const countsOf = (gene) =>
    [ours, directional, ofDefault].map((entries) => entries[`${gene} ${cell}`] ?? 0);
  t.strictSame(countsOf('G0'), [3, 1, 1], 'it drops UMIs with N or of one base');
  t.strictSame(countsOf('G1'), [1, 0, 0], 'it drops a read that leaves its transcript');
  t.strictSame(countsOf('G5'), [1, 1, 1], 'it counts a UMI in each of its genes');
  t.strictSame(countsOf('G2'), [2, 2, 1], 'by default it merges whatever the reads');
  t.strictSame(countsOf('G3'), [1, 2, 1], 'its directional rule can split a chain of single reads');
});

t.test('the folder opens in SciPy and in R', async (t) => {
  const random = seededRandom(3);
  const triples = repeat(200_000, () => [
    [random.pick(['A', 'AB', 'C']), randomBases(random, 8), randomBases(random, 10)],
  ]);
  const SCIPY = `
import gzip, json, sys, scipy.io
names = lambda file: [line.rstrip('\\n').split('\\t')[0] for line in gzip.open(f'{sys.argv[1]}/{file}', 'rt')]
genes, cells, matrix = names('features.tsv.gz'), names('barcodes.tsv.gz'), scipy.io.mmread(f'{sys.argv[1]}/matrix.mtx.gz')
assert matrix.shape == (len(genes), len(cells))
print(json.dumps({f'{genes[i]} {cells[j]}': float(x) for i, j, x in zip(matrix.row, matrix.col, matrix.data)}))`;
  const R = `at <- function(file) file.path(commandArgs(TRUE), file); m <- Matrix::readMM(at('matrix.mtx.gz'));
genes <- read.delim(at('features.tsv.gz'), header = FALSE)[[1]]; cells <- readLines(at('barcodes.tsv.gz'));
stopifnot(dim(m) == c(length(genes), length(cells)));
cat('{', paste0('"', genes[m@i + 1], ' ', cells[m@j + 1], '":', sprintf('%.17g', m@x), collapse = ','), '}')`;
  for (const fraction of [false, true]) {
    const result = await countRecords(labelledReads(triples), {
      ...BY_TAGS,
      multiOverlap: true,
      fraction,
    });
    const folder = scratchPath();
    await writeCounts(result, folder);
    const expected = entriesOf(result.cells);
    t.ok(Object.keys(expected).length > 2 ** 17, 'enough for several threads');
    for (const [program, ...words] of [
      ['/usr/bin/python3', '-c', SCIPY],
      ['Rscript', writeScratch(R)],
    ]) {
      const { stdout } = await run(program, [...words, folder], { maxBuffer: Infinity });
      t.equal(firstDifference(JSON.parse(stdout), expected), undefined, program);
    }
  }
});
