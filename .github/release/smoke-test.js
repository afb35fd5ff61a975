// smoke-test.js PACKAGE
// Counts with a package's prebuild, and checks that its libraries are linked in and have their licences.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const root = fs.realpathSync(process.argv[2]);
const prebuild = path.join(root, 'prebuilds', `${process.platform}-${process.arch}`);
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'tallyseq-smoke-'));
process.on('exit', () => fs.rmSync(folder, { recursive: true }));

function write(name, rows) {
  const file = path.join(folder, name);
  fs.writeFileSync(file, rows.map((row) => `${row.replaceAll(' ', '\t')}\n`).join(''));
  return file;
}

async function checkCounts() {
  const { countReads } = require(root);
  const annotation = write('genes.saf', ['A chr1 100 200 +', 'B chr1 300 400 -']);
  const reads = [110, 150, 310, 900].map((at) => `r${at} 0 chr1 ${at} 30 20M * 0 0 * *`);
  const files = [write('reads.sam', ['@SQ SN:chr1 LN:1000', ...reads])];
  // htslib reads the SAM and writes the BAM, which libdeflate then inflates.
  const sam = await countReads({ files, annotation, readReport: 'BAM', readReportDir: folder });
  const bam = await countReads({ files: sam.readReports, annotation, threads: 2 });
  for (const { matrix } of [sam, bam]) assert.deepEqual([...matrix.column(0)], [2, 1]);
}

function checkLibraries() {
  const loaded = process.report.getReport().sharedObjects.map((file) => path.basename(file));
  assert.deepEqual(
    loaded.filter((name) => /^lib(hts|deflate|curl|bz2|lzma)\b/.test(name)),
    [],
  );
  assert.deepEqual(fs.readdirSync(prebuild).sort(), ['LICENSES.txt', 'tallyseq.node']);
}

void checkCounts().then(() => {
  checkLibraries();
  console.log(`${prebuild} counts, and stands alone.`);
});
