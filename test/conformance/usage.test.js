// Exon bins against DEXSeq and featureCounts, usage against diffSplice, and bootstraps against catchSalmon.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { exonBins } = require('../../dist/lib/annotation/exon-bins.js');
const api = require('../../dist/lib/index.js');
const { Random } = require('../../dist/lib/math/random.js');
const { askR } = require('../peers/ask-r.js');
const { DATA, needsData, publicFile } = require('../support/public-data.js');
const { scratchFolder, scratchPath, writeScratch } = require('../support/scratch.js');
const { featureCounts, table, writeQuantified } = require('../usage/inputs.js');

t.setTimeout(0);

const AIRWAY_GTF = DATA && publicFile('airway/Homo_sapiens.GRCh37.75_subset.gtf');
const AIRWAY_BAMS =
  DATA &&
  fs
    .readdirSync(publicFile('airway'))
    .filter((name) => name.endsWith('.bam'))
    .map((name) => publicFile('airway', name));

/** Crowded genes on both strands, whose exons overlap, abut and repeat. */
function crowdedGtf() {
  const random = new Random(1);
  const rows = Array.from({ length: 150 }, (_, gene) => {
    const [contig, strand, origin] = [
      `chr${1 + (gene % 2)}`,
      '+-'[random.below(2)],
      1 + 10 * random.below(900),
    ];
    return Array.from({ length: 1 + random.below(4) }, (_, transcript) => {
      let place = origin;
      return Array.from({ length: 1 + random.below(5) }, () => {
        const start = (place += 10 * random.below(6));
        place += 10 + 10 * random.below(4);
        return [
          contig,
          '.',
          'exon',
          start,
          place - 1,
          '.',
          strand,
          '.',
          `gene_id "g${gene}"; transcript_id "g${gene}.${transcript}";`,
        ];
      });
    });
  });
  return writeScratch(table(rows.flat(2)), 'crowded.gtf');
}

function binRows({ geneIds, contigNames, features: { contig, start, end, strand } }) {
  return geneIds.map((id, at) => [
    id,
    contigNames[contig[at]],
    start[at],
    end[at],
    '+-'[strand[at]],
  ]);
}

async function publicCases() {
  const bins = await api.countReads({ files: AIRWAY_BAMS, annotation: AIRWAY_GTF, exonBins: true });
  await api.writeCounts(bins, scratchPath('bins.txt'));
  const read = async (counts, options, condition) => {
    const { matrix } = await api.readCounts(counts, { asFeatures: true, ...options });
    const { geneIds, sampleNames, genes } = matrix;
    return {
      matrix: new api.CountMatrix({
        geneIds,
        sampleNames,
        genes,
        counts: matrix.toArray(),
        samples: { condition: [...condition] },
      }),
    };
  };
  return [
    { name: 'airway', ...(await read(scratchPath('bins.txt'), {}, 'abababab')) },
    {
      name: 'salmon',
      ...(await read(
        publicFile('quant/salmon'),
        { tx2gene: publicFile('quant/tx2gene.tsv') },
        'aabb',
      )),
    },
  ];
}

t.test('against R', { timeout: 0 }, async (t) => {
  const simulated = featureCounts({ switched: 40 });
  const cases = [
    { name: 'two groups', matrix: simulated },
    { name: 'a batch', matrix: simulated, design: '~ batch + condition' },
    { name: 'unfiltered', matrix: simulated, keepAllGenes: true },
    { name: 'few genes', matrix: featureCounts({ genes: 8, switched: 1 }) },
    ...(DATA ? await publicCases() : []),
  ].map((each) => ({ design: '~ condition', ...each }));
  const analyses = await Promise.all(
    cases.map(({ matrix, design, keepAllGenes }) =>
      api.differentialUsage(matrix, { design, keepAllGenes, contrasts: ['condition,b,a'] }),
    ),
  );
  const annotations = [crowdedGtf(), ...(DATA ? [AIRWAY_GTF] : [])];
  const folder = scratchFolder();
  await writeQuantified(folder, simulated);
  const answer = await askR(path.join(__dirname, 'usage.R'), {
    annotations,
    salmon: simulated.sampleNames.map((name) => path.join(folder, name)),
    cases: Object.fromEntries(
      cases.map(({ name, design, keepAllGenes }, at) => {
        const { features } = analyses[at];
        return [
          name,
          {
            design,
            keepAllGenes,
            counts: features.toArray(),
            genes: features.genes.gene_id,
            samples: features.samples,
          },
        ];
      }),
    ),
  });
  const { bins, tests, overdispersion } = answer.answer;

  for (const [at, file] of annotations.entries()) {
    const ours = binRows(exonBins(await api.readAnnotation(file))).map((row) => row.join(' '));
    t.ok(ours.length > 100);
    t.same(ours.sort(), bins[at].sort(), `${ours.length} bins of ${path.basename(file)}`);
  }

  const largest = (ours, places, theirs, key) =>
    Math.max(
      ...theirs.map((value, at) =>
        Math.abs(
          key.startsWith('p')
            ? Math.log10(ours[places[at]] / value)
            : (ours[places[at]] - value) / Math.max(1, Math.abs(value)),
        ),
      ),
    );
  cases.forEach(({ name }, at) => {
    const [
      {
        geneIds,
        results: [result],
      },
      theirs,
    ] = [analyses[at], tests[name]];
    t.equal(result.summary.tested, theirs.genes.length, `${name}: ${theirs.genes.length} genes`);
    const places = theirs.genes.map((id) => geneIds.indexOf(id));
    const differences = [
      ...Object.entries(theirs.ofGenes).map(([key, values]) =>
        largest(result.genes[key], places, values, key),
      ),
      ...Object.entries(theirs.ofFeatures).map(([key, values]) =>
        largest(result.features[key], theirs.rows, values, key),
      ),
    ];
    t.ok(
      differences.every((difference) => difference < 1e-6),
      `${name}: within ${Math.max(...differences)}`,
    );
  });

  const { matrix } = await api.readCounts(folder, { keepTranscripts: true, useBootstraps: true });
  const difference = largest(
    matrix.genes.overdispersion,
    [...overdispersion.keys()],
    overdispersion,
    '',
  );
  t.ok(
    overdispersion.length === matrix.geneIds.length && difference < 1e-9,
    `overdispersions within ${difference}`,
  );
});

t.test("the bins' counts are featureCounts'", needsData, async (t) => {
  for (const strand of [0, 2]) {
    const ours = await api.countReads({
      files: AIRWAY_BAMS,
      annotation: AIRWAY_GTF,
      exonBins: true,
      strand,
    });
    const saf = writeScratch(
      table([['GeneID', 'Chr', 'Start', 'End', 'Strand'], ...binRows(ours.annotation)]),
    );
    const output = scratchPath();
    const flags = [
      '-f',
      '-O',
      '-p',
      '--countReadPairs',
      '-s',
      String(strand),
      '-F',
      'SAF',
      '-a',
      saf,
      '-o',
      output,
    ];
    execFileSync('featureCounts', [...flags, ...AIRWAY_BAMS], { stdio: 'ignore' });
    const { matrix } = await api.readCounts(output);
    t.ok(matrix.toArray().some((count) => count > 100));
    t.same([ours.matrix.geneIds, ours.matrix.toArray()], [matrix.geneIds, matrix.toArray()]);
  }
});
