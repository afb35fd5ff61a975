// One random case for featureCounts: its input files and its options.
const fs = require('node:fs');
const path = require('node:path');
const { samToBam } = require('../../support/bam.js');
const { CONTIG_LENGTH, randomSam } = require('../../support/random-alignments.js');
const { randomFeatures, toGtf, toSaf } = require('../../support/random-annotation.js');
const { seededRandom } = require('../../support/random.js');

/** The annotation's names, the reads' names, and the aliases that join them. */
const NAMINGS = [
  [
    ['chr1', 'chr2'],
    ['chr1', 'chr2', 'chrUn'],
  ],
  [
    ['chr1', 'chr2', 'chr10'],
    ['chr2', 'chr10', 'chr1'],
  ],
  [
    ['2L', 'X'],
    ['Mt', 'X1', '2L', 'scaffold_10', 'scaffold_9', 'Y', 'chrMito', '12', 'X'],
  ],
  [
    ['1', 'X'],
    ['chr1', 'chrX', 'chrY'],
  ],
  [
    ['chr1', 'chrMT', 'chrabc'],
    ['1', 'MT', 'abc'],
  ],
  [['one', 'two'], ['NC_1', 'NC_2', 'two'], 'one,NC_1\nnone,NC_3\ntwo,NC_2\n'],
];

/** Each option with the values to draw from. */
const CHOICES = {
  perFeature: [true],
  multiOverlap: [true],
  multiMapping: [true],
  fraction: [true],
  largestOverlap: [true],
  primary: [true],
  ignoreDup: [true],
  minMappingQuality: [1, 10, 31, 255],
  minOverlap: [-20, -1, 0, 1, 2, 10, 30],
  fracOverlap: [0.1, 0.25, 0.333, 0.5, 0.7, 0.9, 1],
  fracOverlapFeature: [0.05, 0.1, 0.3, 0.5, 1],
  nonOverlap: [0, 3, 20, 60],
  nonOverlapFeature: [0, 10, 50, 120],
  readExtension5: [1, 15, 100],
  readExtension3: [1, 15, 100],
  read2pos: [5, 3],
  readShiftSize: [4, 50],
  readShiftType: ['upstream', 'downstream', 'left', 'right'],
  maxMOp: [1, 2, 3, 20],
  junctions: [true],
  byReadGroup: [true],
  requireBothEnds: [true],
  excludeChimeras: [true],
  checkFragmentLength: [true],
  minFragmentLength: [0, 100],
  maxFragmentLength: [200, 1000],
  donotsort: [true],
  longReads: [true],
};
const GTF_CHOICES = {
  featureTypes: [['exon'], ['exon', 'CDS']],
  geneAttribute: ['transcript_id', 'gene_biotype'],
  extraAttributes: [['gene_biotype'], ['transcript_id', 'absent']],
};

function randomOptions(random, { paired, isGtf, fileCount }) {
  const options = {};
  const density = random.pick([0.05, 0.12, 0.25]);
  for (const [name, values] of Object.entries({ ...CHOICES, ...(isGtf && GTF_CHOICES) })) {
    if (random.chance(density)) options[name] = random.pick(values);
  }
  if (random.chance(0.3)) options.multiOverlap = true;
  if (random.chance(0.3)) options.multiMapping = true;
  if (random.chance(density * 2)) options[random.pick(['splitOnly', 'nonSplitOnly'])] = true;
  const strands = Array.from({ length: random.pick([1, fileCount]) }, () => random.between(0, 2));
  if (random.chance(0.5)) options.strand = strands.length > 1 ? strands : strands[0];
  options.paired = paired;
  options.countReadPairs = random.chance(paired ? 0.8 : 0.1);
  options.readReport = random.pick([undefined, 'CORE', 'CORE', 'CORE', 'SAM', 'BAM']);
  return options;
}

/** Steers clear of what featureCounts refuses or crashes on; docs/featurecounts.md lists them. */
function keepWithinFeatureCounts(options) {
  if (options.checkFragmentLength) options.requireBothEnds = true;
  const { paired, countReadPairs } = options;
  if (paired || countReadPairs) delete options.longReads;
  if (!paired && countReadPairs) delete options.donotsort;
  if (options.byReadGroup) delete options.minMappingQuality;
  if (options.byReadGroup && countReadPairs) delete options.donotsort;
}

function styleWithinFeatureCounts(options) {
  const { readShiftSize, readExtension5, readExtension3, minOverlap } = options;
  const measuresOverlap = Object.keys(options).some((name) =>
    /^(frac|non|min|largest)Overlap/.test(name),
  );
  const isExtended = readExtension5 || readExtension3 || minOverlap < 1;
  return {
    ...(options.donotsort && {
      order: 'name',
      losesMates: false,
      supplementary: false,
      unpairedShare: 0,
    }),
    // It loses a read that is both shifted and extended past the start of its contig.
    ...(readShiftSize && isExtended && { leftmost: 230 }),
    // It places an absent mate by the last read that it looked up, which may be another one.
    ...(options.read2pos && { orphansStayWithMates: true }),
    // It overruns a buffer when it measures a pair of very many blocks.
    ...(measuresOverlap && options.countReadPairs && { mostGaps: 7 }),
  };
}

function garblesSamInput({ readReport, donotsort }) {
  return readReport === 'BAM' || (readReport === 'SAM' && donotsort);
}

function randomGenome(random, contigs) {
  const sequence = () =>
    Array.from({ length: CONTIG_LENGTH / 2 }, () =>
      random.pick(['GT', 'AG', 'ct', 'AC', 'GT', 'AG']),
    )
      .join('')
      .replace(/.{60}/g, '$&\n');
  return contigs.map((name) => `>${name} description\n${sequence()}`).join('');
}

/** `edit` may change the text of each file of reads. */
function writeCase(seed, folder, edit = (sam) => sam) {
  const random = seededRandom(seed);
  const write = (name, content) => {
    fs.writeFileSync(path.join(folder, name), content);
    return path.join(folder, name);
  };
  const [annotationContigs, contigs, aliases] = random.pick(NAMINGS);
  const features = randomFeatures(random, annotationContigs);
  const [paired, isGtf, fileCount] = [
    random.chance(0.7),
    random.chance(0.6),
    random.pick([1, 1, 2]),
  ];
  const options = randomOptions(random, { paired, isGtf, fileCount });
  keepWithinFeatureCounts(options);

  options.annotation = isGtf
    ? write('genes.gtf', toGtf(features))
    : write('genes.saf', toSaf(features));
  if (!isGtf) options.annotationFormat = 'SAF';
  if (aliases) options.aliases = write('aliases.csv', aliases);
  if (options.junctions && random.chance(0.5)) {
    options.genome = write('genome.fa', randomGenome(random, contigs));
  }

  const readGroups = options.byReadGroup || random.chance(0.2) ? ['lane2', 'lane1', 'x'] : [];

  const files = Array.from({ length: fileCount }, (_, at) => {
    const style = { contigs, paired, readGroups, ...styleWithinFeatureCounts(options) };
    const sam = edit(randomSam(random, style));
    if (random.chance(0.4) && !garblesSamInput(options)) return write(`reads${at}.sam`, sam);
    return write(`reads${at}.bam`, samToBam(sam));
  });
  return { files, options };
}

module.exports = { writeCase };
