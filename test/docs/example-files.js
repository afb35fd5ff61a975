// A folder with every file that the examples of the manual and of --help name.
const fs = require('node:fs');
const path = require('node:path');
const { gzipSync } = require('node:zlib');
const { writeDrugStudy } = require('../../dist/bench/generate/drug-study.js');
const api = require('../../dist/lib/index.js');
const { sampleTableText, studyTexts } = require('../de/studies/files.js');
const { samToBam } = require('../support/bam.js');
const { randomBases } = require('../support/molecules.js');
const { seededRandom } = require('../support/random.js');

const SHEET = `sample,file,batch,condition,group,time,cell,dex
a1,bams/a1.bam,first,control,A,0h,N1,untrt
b1,bams/b1.bam,first,treated,B,2h,N1,trt
a2,bams/a2.bam,second,control,C,8h,N2,untrt
b2,bams/b2.bam,second,treated,A,0h,N2,trt
a3,bams/a3.bam,first,control,B,2h,N3,untrt
b3,bams/b3.bam,second,treated,C,8h,N3,trt
`;
const SAMPLES = SHEET.match(/^[ab]\d/gm);
const LOOSE_BAMS = ['a', 'b', 'wt1', 'ko1', 'sample'];
const nameOf = (_, row) => ['DUSP1', 'PER1', 'KLF15'][row] ?? `G${row}`;
const NAMED_GENE = 'ENSG00000120948';

const lines = (rows) => rows.map((row) => `${[row].flat().join('\t')}\n`).join('');

function ofOtherCounters({ geneIds }, sample, counts) {
  const total = counts.reduce((sum, count) => sum + count);
  const rows = (cells) => geneIds.map((id, gene) => cells(id, counts[gene]));
  return {
    [`${sample}.htseq.txt`]: lines([...rows((id, count) => [id, count]), ['__no_feature', 7]]),
    [`star/${sample}_ReadsPerGene.out.tab`]: lines([
      ...['N_unmapped', 'N_multimapping', 'N_noFeature', 'N_ambiguous'].map((name) => [
        name,
        1,
        1,
        1,
      ]),
      ...rows((id, count) => [id, count, 0, count]),
    ]),
    [`salmon/${sample}/quant.sf`]: lines([
      ['Name', 'Length', 'EffectiveLength', 'TPM', 'NumReads'],
      ...rows((id, count) => [`T${id}`, 1200, 1000, (1e6 * count) / total, count]),
    ]),
  };
}

function ofGeneOntology(gmt) {
  const sets = gmt
    .trim()
    .split('\n')
    .map((line) => line.split('\t'));
  const term = (set) => `GO:${String(set + 1).padStart(7, '0')}`;
  const annotation = (id, set) => [
    'DB',
    id,
    id,
    'involved_in',
    term(set),
    'REF:1',
    'IDA',
    '',
    'P',
    '',
    '',
    'protein',
    'taxon:1',
    '20200101',
    'DB',
    '',
    '',
  ];
  const stanzas = sets.map(
    ([name], set) => `\n[Term]\nid: ${term(set)}\nname: ${name}\nnamespace: biological_process\n`,
  );
  return {
    'go-basic.obo': `format-version: 1.2\n${stanzas.join('')}`,
    'goa_human.gaf.gz': gzipSync(
      lines([
        '!gaf-version: 2.2',
        ...sets.flatMap(([, , ...ids], set) => ids.map((id) => annotation(id, set))),
      ]),
    ),
  };
}

/** For the page on designs. */
function ofStudies() {
  const studies = {
    donors: 'donors at three times',
    poor: 'a poor sample',
    batch: 'a hidden batch',
    spiked: 'spike-ins',
    patients: 'nested patients',
    course: 'a time course',
  };
  const files = Object.entries(studies).flatMap(([folder, name]) => {
    const { data, counts, samples, spikeIns } = studyTexts(name);
    const matrix = { Intercept: data.sampleNames.map(() => 1), dose: [...data.sampleNames.keys()] };
    return Object.entries({
      'counts.tsv': counts,
      'samples.tsv': samples,
      'spike-ins.txt': spikeIns,
      'matrix.tsv': sampleTableText(data.sampleNames, matrix),
    }).map(([file, text]) => [`${folder}/${file}`, text]);
  });
  return Object.fromEntries(files);
}

/** For the page on UMIs. Each sample is also a well of a plate, and a donor with one cell. */
function ofMolecules(gtf) {
  const random = seededRandom(1);
  const exons = Array.from(gtf.matchAll(/^(\w+)\t\w+\texon\t(\d+)\t\d+\t.\t\+/gm)).filter(
    (_, at) => at % 10 === 0,
  );
  const header = [...new Set(exons.map(([, contig]) => `@SQ\tSN:${contig}\tLN:99999999\n`))].join(
    '',
  );
  const wells = SAMPLES.map((sample) => {
    const barcode = randomBases(random, 8);
    const records = exons.flatMap(([, contig, start], gene) =>
      Array.from({ length: random.between(5 + gene, 20 + 2 * gene) }, () => {
        const umi = randomBases(random, 12);
        return `r_${barcode}_${umi}\t0\t${contig}\t${start}\t60\t9M\t*\t0\t0\t*\t*\tCB:Z:${barcode}\tUB:Z:${umi}\n`;
      }),
    );
    return {
      sample,
      barcode,
      condition: sample[0] === 'a' ? 'control' : 'treated',
      text: records.join(''),
    };
  });
  const table = (heading, rowOf) =>
    `${heading}\n${wells.map((well) => `${rowOf(well)},${well.condition}\n`).join('')}`;
  const cells = table(
    'barcode,donor,type,condition',
    ({ barcode, sample }) => `${barcode},${sample},T`,
  );
  return {
    ...Object.fromEntries(
      wells.map(({ sample, text }) => [`umi/${sample}.bam`, samToBam(header + text)]),
    ),
    'umi/samples.csv': table('sample,file,condition', ({ sample }) => `${sample},${sample}.bam`),
    'cells.bam': samToBam(header + wells.map(({ text }) => text).join('')),
    'plate.csv': table('sample,barcode,condition', ({ sample, barcode }) => `${sample},${barcode}`),
    'cells.csv': cells,
    't-cells.csv': cells,
  };
}

async function writeExampleFiles(folder, scratch) {
  const at = (name) => path.join(folder, name);
  const write = (files) => {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(at(name)), { recursive: true });
      fs.writeFileSync(at(name), content);
    }
  };
  await writeDrugStudy(scratch, { genes: 200, donors: 3, fragments: 3000 });
  const generated = (name) => fs.readFileSync(path.join(scratch, name));
  const renamed = (name) => String(generated(name)).replaceAll('SIMG00000000001', NAMED_GENE);
  const bamOf = (sample) => generated(`${sample[0] === 'a' ? 'control' : 'drug'}${sample[1]}.bam`);
  const gtf = renamed('genes.gtf').replace(
    /gene_id "(\w+)"; transcript_id "\w+"/g,
    'gene_id "$1"; transcript_id "T$1"',
  );
  write({
    'samples.csv': SHEET,
    ...ofStudies(),
    ...ofMolecules(gtf),
    // Making CRAM takes samtools. A file is recognised by its content, so a BAM stands in for it.
    'sample.cram': bamOf('a1'),
    'genome.fa': '>chr1\nACGT\n',
    'genes.gtf': gtf,
    'genes.gtf.gz': gzipSync(gtf),
    'genes.gff3.gz': gzipSync('##gff-version 3\nchr1\t.\texon\t1\t9\t.\t+\t.\tgene_id=a;Name=A\n'),
    'hallmark.gmt': renamed('sets.gmt'),
    ...ofGeneOntology(renamed('sets.gmt')),
    ...Object.fromEntries(SAMPLES.map((sample) => [`bams/${sample}.bam`, bamOf(sample)])),
    ...Object.fromEntries(LOOSE_BAMS.map((name, index) => [`${name}.bam`, bamOf(SAMPLES[index])])),
  });

  await api.indexAnnotation(at('genes.gtf'), at('genes.tsi'));
  const byCell = {
    files: [at('cells.bam')],
    annotation: at('genes.gtf'),
    cellTag: 'CB',
    umiTag: 'UB',
  };
  await api.writeCounts(await api.countReads(byCell), at('matrix'));
  await api.writeCounts(
    await api.countReads({ ...byCell, barcodes: at('plate.csv') }),
    at('plate'),
  );
  const files = SAMPLES.map((sample) => at(`bams/${sample}.bam`));
  const counted = await api.countReads({
    files,
    sampleNames: SAMPLES,
    annotation: at('genes.gtf'),
  });
  const { matrix } = api.attachSamples(
    counted.matrix,
    await api.readSampleSheet(at('samples.csv')),
  );
  await api.writeCounts(counted, at('counts.txt'));
  await api.writeCounts(
    await api.countReads({
      files,
      sampleNames: SAMPLES,
      annotation: at('genes.gtf'),
      exonBins: true,
    }),
    at('bins.txt'),
  );
  for (const name of ['counts.tsv', 'counts.xlsx', 'counts.h5ad'])
    await api.writeMatrix(matrix, at(name));
  for (const sample of SAMPLES) write(ofOtherCounters(matrix, sample, matrix.column(sample)));
  write({
    'genes.tsv': lines([
      ['gene_id', 'symbol', 'description'],
      ...matrix.geneIds.map((id, at) => [id, nameOf(id, at), `gene number ${at}`]),
    ]),
    'all.txt': lines(matrix.geneIds),
    'genes.rnk': lines(matrix.geneIds.map((id, at) => [id, Math.sin(at)])),
    'genes.txt': lines(matrix.geneIds.slice(0, 5)),
    'tx2gene.csv': `transcript,gene\n${matrix.geneIds.map((id) => `T${id},${id}\n`).join('')}`,
  });
  const { results } = await api.differentialExpression(matrix, {
    design: '~ condition',
    contrasts: ['condition,treated,control'],
  });
  await api.writeResults(results[0], at('results.tsv'));

  // Of a run's folder, plot needs only the report.
  const { geneIds, sampleNames, samples } = matrix;
  const named = new api.CountMatrix({
    geneIds,
    sampleNames,
    samples,
    counts: matrix.toArray(),
    genes: { gene_name: geneIds.map(nameOf) },
  });
  const analysis = await api.differentialExpression(named, {
    design: '~ cell + dex',
    contrasts: ['dex,trt,untrt'],
  });
  write({ 'results/report.html': (await api.createReport({ counts: named, analysis })).html });
}

module.exports = { writeExampleFiles };
