// Counts of features with known truth, and folders of transcripts with bootstraps.
const fs = require('node:fs');
const path = require('node:path');
const { gzipSync } = require('node:zlib');
const { simulateCounts } = require('../../dist/bench/generate/counts.js');
const { CountMatrix } = require('../../dist/lib/index.js');
const { hdf5Bytes } = require('../../dist/lib/io/hdf5.js');
const { Random } = require('../../dist/lib/math/random.js');

const SHEET = { condition: [...'aaaabbbb'], batch: [...'xyxyxyxy'] };

/** Many genes change as a whole. In the first `switched`, the first feature also rises fourfold. */
function featureCounts({ genes = 400, switched = 0, seed = 1 } = {}) {
  const effects = [SHEET.condition.map((level) => +(level === 'b'))];
  const whole = simulateCounts({ genes, effects, seed, medianCount: 600 });
  const random = new Random(seed);
  const rows = whole.geneIds.flatMap((gene, row) =>
    Array.from({ length: 1 + ((row + 1) % 7) }, (_, at) => ({
      gene,
      row,
      at,
      share: 0.05 + random.next() / 3,
    })),
  );
  const counts = effects[0].flatMap((isTreated, sample) =>
    rows.map(({ row, at, share }) => {
      const change = isTreated && row < switched && at === 0 ? 4 : 1;
      const mean =
        whole.counts[sample * genes + row] * share * change * Math.exp(0.15 * random.normal());
      return Math.max(0, Math.round(mean + Math.sqrt(mean) * random.normal()));
    }),
  );
  return new CountMatrix({
    geneIds: rows.map(({ gene, at }) => `${gene}:E00${at + 1}`),
    sampleNames: whole.sampleNames,
    counts,
    genes: { gene_id: rows.map(({ gene }) => gene) },
    samples: SHEET,
  });
}

const table = (rows) => rows.map((row) => `${row.join('\t')}\n`).join('');

function salmonFiles(ids, counts, draws) {
  const meta = {
    num_targets: ids.length,
    num_valid_targets: ids.length,
    num_bootstraps: draws.length,
    samp_type: 'bootstrap',
  };
  return {
    'quant.sf': table([
      ['Name', 'Length', 'EffectiveLength', 'TPM', 'NumReads'],
      ...ids.map((id, at) => [id, 1000, 800, counts[at], counts[at]]),
    ]),
    'aux_info/meta_info.json': JSON.stringify(meta),
    'aux_info/bootstrap/names.tsv.gz': gzipSync(`${ids.join('\t')}\n`),
    'aux_info/bootstrap/bootstraps.gz': gzipSync(Float64Array.from(draws.flat())),
  };
}

async function kallistoFiles(ids, counts, draws, isText) {
  const text = (values) =>
    table([
      ['target_id', 'length', 'eff_length', 'est_counts', 'tpm'],
      ...ids.map((id, at) => [id, 1000, 800, values[at], values[at]]),
    ]);
  const others = isText
    ? draws.map((draw, at) => [`bs_abundance_${at}.tsv`, text(draw)])
    : [
        [
          'abundance.h5',
          await hdf5Bytes((root) => {
            const group = root.create_group('bootstrap');
            draws.forEach((draw, at) =>
              group.create_dataset({ name: `bs${at}`, data: Float64Array.from(draw) }),
            );
          }),
        ],
      ];
  return { 'abundance.tsv': text(counts), ...Object.fromEntries(others) };
}

/** Writes a folder for each sample. `kind` is `salmon`, `kallisto` or `kallisto as text`. The draws are the same for all. */
async function writeQuantified(folder, matrix, kind = 'salmon') {
  const random = new Random(7);
  const ids = matrix.geneIds.map((id) => id.replace(':E', '.t'));
  for (const [sample, name] of matrix.sampleNames.entries()) {
    const counts = Array.from(matrix.column(sample), (count) => 0.99 * count);
    const draw = () =>
      counts.map((count, at) =>
        Math.max(0, count + Math.sqrt(count * (0.5 + (at % 5) ** 2)) * random.normal()),
      );
    const draws = Array.from({ length: 12 }, draw);
    const files =
      kind === 'salmon'
        ? salmonFiles(ids, counts, draws)
        : await kallistoFiles(ids, counts, draws, kind !== 'kallisto');
    for (const [file, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(folder, name, file)), { recursive: true });
      fs.writeFileSync(path.join(folder, name, file), content);
    }
  }
  const [tx2gene, samples] = ['tx2gene.tsv', 'samples.tsv'].map((name) => path.join(folder, name));
  fs.writeFileSync(tx2gene, table(ids.map((id, at) => [id, matrix.genes.gene_id[at]])));
  fs.writeFileSync(
    samples,
    table([
      ['sample', 'condition'],
      ...matrix.sampleNames.map((name, at) => [name, SHEET.condition[at]]),
    ]),
  );
  return { tx2gene, samples };
}

module.exports = { featureCounts, table, writeQuantified };
