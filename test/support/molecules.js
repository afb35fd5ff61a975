// Reads with barcodes and UMIs, and plain ways to count them.
const fs = require('node:fs');
const path = require('node:path');
const { gunzipSync } = require('node:zlib');

function randomBases(random, length, letters = 'ACGT') {
  return Array.from({ length }, () => random.pick([...letters])).join('');
}

function withError(random, umi) {
  const at = random.between(0, umi.length - 1);
  return umi.slice(0, at) + random.pick([...'ACGT'.replace(umi[at], '')]) + umi.slice(at + 1);
}

function differInOneLetter(one, other) {
  return one.length === other.length && [...one].filter((c, at) => c !== other[at]).length === 1;
}

/** The rule of Smith et al. (2017), as the paper gives it. `reads` maps each UMI to its reads. */
function directionalMolecules(reads) {
  const umis = [...reads.keys()].sort((a, b) => reads.get(b) - reads.get(a));
  const found = new Set();
  let molecules = 0;
  for (const start of umis) {
    if (found.has(start)) continue;
    molecules++;
    found.add(start);
    const queue = [start];
    for (const umi of queue) {
      for (const other of umis) {
        const isEdge = reads.get(umi) >= 2 * reads.get(other) - 1 && differInOneLetter(umi, other);
        if (found.has(other) || !isEdge) continue;
        found.add(other);
        queue.push(other);
      }
    }
  }
  return molecules;
}

/** From [gene, barcode, UMI] for each read, to counts by "gene barcode". */
function countTriples(triples, method) {
  const groups = new Map();
  for (const [gene, barcode, umi] of triples) {
    const key = `${gene} ${barcode}`;
    const reads = groups.get(key) ?? new Map();
    groups.set(key, reads.set(umi, (reads.get(umi) ?? 0) + 1));
  }
  const count = method === 'exact' ? ({ size }) => size : directionalMolecules;
  return Object.fromEntries(Array.from(groups, ([key, reads]) => [key, count(reads)]));
}

/** The counts of a sparse matrix, by "gene barcode". */
function entriesOf({ geneIds, barcodes, columnStarts, rows, counts }) {
  return Object.fromEntries(
    barcodes.flatMap((barcode, cell) =>
      Array.from(rows.subarray(columnStarts[cell], columnStarts[cell + 1]), (row, at) => [
        `${geneIds[row]} ${barcode}`,
        counts[columnStarts[cell] + at],
      ]),
    ),
  );
}

function linesIn(folder, name) {
  const bytes = fs.readFileSync(path.join(folder, name));
  return String(name.endsWith('.gz') ? gunzipSync(bytes) : bytes)
    .split('\n')
    .slice(0, -1);
}

/** Records for samText in small-inputs.js, on its genes. A label that is undefined has no tag. */
function labelledReads(triples) {
  const places = { A: 'chr1 120', B: 'chr1 420', C: 'chr2 120', AB: 'chr1 360', none: 'chr1 900' };
  return triples.map(([gene, barcode, umi], at) =>
    [
      `r${at} 0 ${places[gene]} 30 20M`,
      barcode !== undefined && `CB:Z:${barcode}`,
      umi !== undefined && `UB:Z:${umi}`,
    ]
      .filter(Boolean)
      .join(' '),
  );
}

/** Writes the three files of a matrix of cells, uncompressed. */
function writeCellFolder(
  folder,
  { features, barcodes, entries, banner = 'integer general', size },
  prefix = '',
) {
  const lines = (rows) => rows.map((row) => `${row}\n`).join('');
  const header = [
    `%%MatrixMarket matrix coordinate ${banner}`,
    '%',
    size ?? `${features.length} ${barcodes.length} ${entries.length}`,
  ];
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, `${prefix}features.tsv`), lines(features));
  fs.writeFileSync(path.join(folder, `${prefix}barcodes.tsv`), lines(barcodes));
  fs.writeFileSync(path.join(folder, `${prefix}matrix.mtx`), lines([...header, ...entries]));
  return folder;
}

module.exports = {
  countTriples,
  entriesOf,
  labelledReads,
  linesIn,
  randomBases,
  withError,
  writeCellFolder,
};
