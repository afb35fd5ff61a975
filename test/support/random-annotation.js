// Crowded annotations: genes overlap, share exons, and sit on both strands or on none.

const REGION = 700;

function randomGene(random, id, contigs, strands) {
  const home = { contig: random.pick(contigs), strand: random.pick(strands) };
  const centre = random.between(1, REGION);
  return Array.from({ length: random.between(1, 5) }, () => {
    const offset = Math.max(1, centre + random.between(-90, 90));
    // Rounded places make exons start together and touch.
    const start = random.chance(0.4) ? offset - ((offset - 1) % 20) : offset;
    const length = random.pick([1, 20, random.between(2, 40), random.between(20, 150)]);
    return {
      id,
      contig: random.chance(0.03) ? random.pick(contigs) : home.contig,
      strand: random.chance(0.03) ? random.pick(strands) : home.strand,
      start,
      end: start + length - 1,
      type: random.chance(0.85) ? 'exon' : 'CDS',
    };
  });
}

function randomFeatures(random, contigs, strands = ['+', '+', '+', '-', '-', '-', '.']) {
  const prefix = random.pick(['g', 'ENSG000001', 'Gene-']);
  const features = Array.from({ length: random.between(1, 14) }, (_, at) =>
    randomGene(random, `${prefix}${random.between(1, 99)}x${at}`, contigs, strands),
  ).flat();
  Object.assign(features[0], { type: 'exon', contig: contigs[0] });
  return random.chance(0.3) ? random.shuffle(features) : features;
}

function toGtf(features) {
  const line = ({ id, contig, type, start, end, strand }, at) =>
    `${contig}\ttest\t${type}\t${start}\t${end}\t.\t${strand}\t.\tgene_id "${id}"; ` +
    `transcript_id "${id}.${at % 2}"; gene_biotype "kind${id.length % 3}";\n`;
  return features.map(line).join('');
}

function toSaf(features) {
  const line = ({ id, contig, start, end, strand }) => [id, contig, start, end, strand].join('\t');
  return `GeneID\tChr\tStart\tEnd\tStrand\n${features.map(line).join('\n')}\n`;
}

module.exports = { REGION, randomFeatures, toGtf, toSaf };
