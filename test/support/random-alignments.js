// Awkward alignments: clips, indels, splices, secondary and supplementary records, missing tags,
// unmapped and absent mates, mates on other contigs, and every sort order.
const { REGION } = require('./random-annotation.js');

const FLAG = {
  paired: 1,
  proper: 2,
  unmapped: 4,
  mateUnmapped: 8,
  reverse: 16,
  mateReverse: 32,
  first: 64,
  second: 128,
  secondary: 256,
  failed: 512,
  duplicate: 1024,
  supplementary: 2048,
};
const CONTIG_LENGTH = 3000;

function randomCigar(random, mostGaps) {
  const match = () => {
    // Round lengths make overlaps tie, and meet fractions exactly.
    const length = random.chance(0.4) ? random.pick([10, 20]) : random.between(1, 30);
    return random.chance(0.1) ? `${length}=1X${random.between(1, 5)}=` : `${length}M`;
  };
  const gap = (kind) =>
    `${kind === 'N' ? random.pick([10, 20, 40, 99]) : random.between(1, 4)}${kind}`;
  const sometimes = (probability, kind) => (random.chance(probability) ? gap(kind) : '');
  let cigar = sometimes(0.05, 'H') + sometimes(0.2, 'S') + sometimes(0.02, 'I') + match();
  for (
    let gaps = random.pick([0, 0, 0, 0, 1, 1, 1, 2, 3, random.between(0, mostGaps)]);
    gaps > 0;
    gaps--
  ) {
    const [kind, other] = random.shuffle(['N', 'D', 'I']);
    cigar +=
      gap(random.chance(0.3) && other !== 'N' ? 'N' : kind) + sometimes(0.06, other) + match();
  }
  return cigar + sometimes(0.02, 'I') + sometimes(0.2, 'S') + sometimes(0.05, 'H');
}

function lengthOf(cigar, letters) {
  const operations = [...cigar.matchAll(/(\d+)(\D)/g)];
  return operations.reduce((sum, [, n, letter]) => sum + (letters.includes(letter) ? +n : 0), 0);
}

function randomPlacement(random, style, contig, near) {
  const position = Math.max(1, near + random.between(-30, 90));
  return {
    contig,
    position: random.chance(0.4) ? position - ((position - 1) % 10) : position,
    cigar: randomCigar(random, style.mostGaps),
    quality: random.pick([0, 3, 10, 30, 60, 255, 255]),
    flags: random.chance(0.5) ? FLAG.reverse : 0,
  };
}

function unmappedAt({ contig, position }) {
  return { contig, position, cigar: '*', quality: 0, flags: FLAG.unmapped };
}

const NOWHERE = unmappedAt({ contig: '*', position: 0 });

function randomPair(random, style, first) {
  const contig = random.chance(0.08) ? random.pick(style.contigs) : first.contig;
  let second = randomPlacement(random, style, contig, first.position);
  if (random.chance(0.85)) second.flags = first.flags ^ FLAG.reverse;
  if (random.chance(0.1)) second = { ...second, position: first.position, cigar: first.cigar };
  if (random.chance(0.08)) second = random.chance(0.8) ? unmappedAt(first) : NOWHERE;
  if (first === NOWHERE) second = NOWHERE;
  const ends = random.shuffle([first, second]);
  const span = random.pick([0, 49, 50, 600, 601, random.between(1, 700), random.between(50, 300)]);
  return ends.map((end, at) => {
    const mate = ends[1 - at];
    const mateFlags = (mate.flags & (FLAG.unmapped | FLAG.reverse)) << 1;
    const isPlaced = mate.contig === end.contig && !((end.flags | mate.flags) & FLAG.unmapped);
    return {
      ...end,
      flags: end.flags | mateFlags | FLAG.paired | (at === 0 ? FLAG.first : FLAG.second),
      mate: mate.flags & FLAG.unmapped && random.chance(0.2) ? { ...mate, ...NOWHERE } : mate,
      span: isPlaced ? span * (at === 0 ? 1 : -1) : 0,
    };
  });
}

/** All the records of one read or pair. */
function randomTemplate(random, name, style) {
  const { contigs, paired, readGroups, tidy } = style;
  const isPair = paired && (tidy || !random.chance(style.unpairedShare));
  const hits = random.pick([1, 1, 1, 1, 2, 3, 7]);
  const group = readGroups.length > 0 ? [`RG:Z:${random.pick(readGroups)}`] : [];
  const marks = (random.chance(0.1) ? FLAG.duplicate : 0) | (random.chance(0.03) ? FLAG.failed : 0);
  const records = [];
  for (let hit = 1; hit <= Math.min(hits, 3); hit++) {
    const placed = randomPlacement(
      random,
      style,
      random.pick(contigs),
      random.between(style.leftmost, REGION),
    );
    const first = hits === 1 && random.chance(0.05) ? NOWHERE : placed;
    const ends = isPair ? randomPair(random, style, first) : [first];
    for (const [at, end] of ends.entries()) {
      const isWithMate =
        isPair && end.contig === end.mate.contig && !(end.flags & FLAG.mateUnmapped);
      const mayBeLost = isPair && style.losesMates && (isWithMate || !style.orphansStayWithMates);
      if (mayBeLost && at === hit % 2 && random.chance(0.1)) continue;
      const isOdd = !tidy && random.chance(0.04);
      const tags = [
        ...(random.chance(0.3) ? ['XS:A:+', 'MD:Z:10A5', 'AS:i:300'] : []),
        ...(style.hasNh ? [`NH:i:${isOdd ? random.between(1, 4) : hits}`] : []),
        ...(style.hasHi ? [`HI:i:${hit}`] : []),
        ...group,
      ];
      const oddMark = isOdd ? random.pick([FLAG.duplicate, FLAG.secondary, 0]) : 0;
      const flags = (end.flags | marks | (hit > 1 ? FLAG.secondary : 0)) ^ oddMark;
      const suffix = isPair && style.suffixes ? `/${at + 1}` : '';
      records.push({ ...end, name: name + suffix, flags, tags });
    }
  }
  const [primary] = records;
  if (style.supplementary && primary && !(primary.flags & FLAG.unmapped) && random.chance(0.08)) {
    const contig =
      (style.orphansStayWithMates && primary.mate?.contig.replace('*', '')) || random.pick(contigs);
    const piece = randomPlacement(random, style, contig, random.between(style.leftmost, REGION));
    const flags = (primary.flags & ~FLAG.reverse) | piece.flags | FLAG.supplementary;
    records.push({ ...primary, ...piece, flags });
  }
  return withoutRivalMates(records);
}

/** Three records that could pair with each other are paired by the order in which they are met. */
function withoutRivalMates(records) {
  const placeOf = ({ contig, position, flags }) =>
    flags & FLAG.unmapped ? '' : `${contig}:${position}`;
  const keyOf = (record) => String([placeOf(record), placeOf(record.mate ?? NOWHERE)].sort());
  return records.filter(
    (record, at) =>
      records.slice(0, at).filter((other) => keyOf(other) === keyOf(record)).length < 2,
  );
}

function toLine({ name, flags, contig, position, quality, cigar, mate = NOWHERE, span = 0, tags }) {
  const length = cigar === '*' ? 10 : lengthOf(cigar, 'MIS=X');
  const mateContig = mate.contig === contig && contig !== '*' ? '=' : mate.contig;
  const bases = 'ACGT'.repeat(length).slice(0, length);
  const fields = [name, flags, contig, position, quality, cigar, mateContig, mate.position, span];
  return `${[...fields, bases, 'I'.repeat(length), ...tags].join('\t')}\n`;
}

function inOrder(random, records, order, contigs) {
  if (order === 'name') return records;
  if (order === 'none') return random.shuffle(records);
  const rank = ({ contig }) => (contig === '*' ? contigs.length : contigs.indexOf(contig));
  return records.toSorted((a, b) => rank(a) - rank(b) || a.position - b.position);
}

/** `tidy` makes mates agree on their marks and tags, and keeps a paired file free of single reads. */
function randomSam(
  random,
  { contigs, paired, templates, readGroups = [], tidy = false, ...fixed },
) {
  const style = {
    contigs,
    paired,
    readGroups,
    tidy,
    order: random.pick(['name', 'position', 'none']),
    hasNh: random.chance(0.85),
    hasHi: random.chance(0.6),
    suffixes: !tidy && random.chance(0.15),
    unpairedShare: random.pick([0, 0, 0.15]),
    losesMates: true,
    orphansStayWithMates: false,
    mostGaps: 13,
    leftmost: -20,
    supplementary: true,
    ...fixed,
  };
  const records = Array.from({ length: templates ?? random.between(20, 120) }, (_, at) =>
    randomTemplate(random, `${random.pick(['r', 'read.', 'M0123:45:FLOWCELL:1:'])}${at}`, style),
  ).flat();
  return [
    '@HD\tVN:1.6\n',
    ...contigs.map((name) => `@SQ\tSN:${name}\tLN:${CONTIG_LENGTH}\n`),
    ...readGroups.map((id) => `@RG\tID:${id}\tSM:sample\n`),
    ...inOrder(random, records, style.order, contigs).map(toLine),
  ].join('');
}

module.exports = { CONTIG_LENGTH, FLAG, randomSam };
