const fs = require('node:fs');
const path = require('node:path');
const zlib = require('node:zlib');
const t = require('tap');

const { readAliases } = require('../../dist/lib/annotation/aliases.js');
const { readAnnotation } = require('../../dist/lib/annotation/read-annotation.js');
const { lineChunks, MAX_LINE_BYTES } = require('../../dist/lib/io/line-chunks.js');
const { readText, withTextSource } = require('../../dist/lib/io/text-file.js');
const { splitDelimited } = require('../../dist/lib/io/text-lines.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchPath, writeScratch } = require('../support/scratch.js');

async function linesOfFile(file, options) {
  const { bytes } = await readText(file, { expected: 'a table', ...options });
  return bytes
    .toString()
    .replace(/\r?\n$/, '')
    .split(/\r?\n/);
}
const linesOf = (content, options) => linesOfFile(writeScratch(content), options);

/** A BGZF block, as section 4.1 of the SAM specification lays it out. */
function bgzfBlock(content) {
  const header = Buffer.from('1f8b08040000000000ff0600424302000000', 'hex');
  const block = Buffer.concat([header, zlib.gzipSync(content).subarray(10)]);
  block.writeUInt16LE(block.length - 1, 16);
  return block;
}

const GZIP_MAGIC_BYTES = 2;
const LINES = ['gene\tnaïve', '', 'last – one'];
const TEXT = `${LINES.join('\n')}\n`;

t.test('encodings, line ends and compression are undone', async (t) => {
  const utf16 = Buffer.from(`\uFEFF${TEXT}`, 'utf16le');
  const forms = {
    'UTF-8': TEXT,
    BOM: `\uFEFF${TEXT}`,
    CRLF: TEXT.replaceAll('\n', '\r\n'),
    CR: TEXT.replaceAll('\n', '\r'),
    'no last line feed': TEXT.trimEnd(),
    'Windows-1252': Buffer.from(TEXT.replace('–', '\x96'), 'latin1'),
    'UTF-16LE': utf16,
    'UTF-16BE': Buffer.from(utf16).swap16(),
    'UTF-16 without a mark': utf16.subarray(2),
    'gzipped UTF-16': zlib.gzipSync(utf16),
    'several members': Buffer.concat(
      [TEXT.slice(0, 3), '', TEXT.slice(3)].map((part) => zlib.gzipSync(part)),
    ),
    'zero padding': Buffer.concat([zlib.gzipSync(TEXT), Buffer.alloc(1 << 20)]),
    bgzip: Buffer.concat([TEXT.slice(0, 3), TEXT.slice(3), ''].map(bgzfBlock)),
    'bgzip, then gzip': Buffer.concat([bgzfBlock(TEXT.slice(0, 3)), zlib.gzipSync(TEXT.slice(3))]),
  };
  for (const [name, content] of Object.entries(forms))
    t.strictSame(await linesOf(content), LINES, name);
  t.strictSame(
    await linesOfFile(writeScratch(TEXT, 'http: a bé.gz')),
    LINES,
    'a name means nothing',
  );
});

t.test('lines survive the borders of chunks and of inflated pieces', async (t) => {
  const lines = Array.from({ length: 300_000 }, (_, n) => `é${(n * 2654435761) % 2 ** 32}`);
  lines[1000] = 'x'.repeat(7 << 20);
  const text = lines.join('\n');
  const gzip = zlib.gzipSync(text);
  const blocks = [...text.match(/[^]{1,30000}/g), ''].map(bgzfBlock);
  for (const content of [
    text,
    Buffer.from(`\uFEFF${text}`, 'utf16le'),
    gzip,
    Buffer.concat(blocks),
  ]) {
    for (const readAhead of [false, true])
      t.ok((await linesOf(content, { readAhead })).join('\n') === text);
  }
  const cut = Buffer.concat(blocks.slice(0, -2));
  await assertRefused(t, linesOf(cut, { readAhead: true }), 'INPUT_DAMAGED', /end-of-file block/);
  await assertRefused(
    t,
    linesOf(gzip.subarray(0, -9000), { readAhead: true }),
    'INPUT_DAMAGED',
    /truncated/,
  );
});

t.test('bgzip cut at any byte is refused', async (t) => {
  const blocks = [TEXT, TEXT, ''].map(bgzfBlock);
  const whole = Buffer.concat(blocks);
  const codes = new Set();
  for (let length = GZIP_MAGIC_BYTES; length < whole.length; length++) {
    codes.add(await linesOf(whole.subarray(0, length)).catch((error) => error.code));
  }
  t.strictSame([...codes], ['INPUT_DAMAGED']);
  t.strictSame(await linesOf(blocks[0], { ignoreMissingEof: true }), LINES);
});

t.test('a flipped bit in gzip never changes the text unnoticed', async (t) => {
  const whole = Buffer.concat([zlib.gzipSync(TEXT), zlib.gzipSync(TEXT)]);
  const outcomes = new Set();
  for (let bit = 0; bit < whole.length * 8; bit++) {
    const damaged = Buffer.from(whole);
    damaged[bit >> 3] ^= 1 << (bit & 7);
    outcomes.add(
      await linesOf(damaged).then(
        (lines) => `${lines.join('\n')}\n`,
        (error) => error.code,
      ),
    );
  }
  t.strictSame(outcomes, new Set(['INPUT_DAMAGED', TEXT + TEXT]));
});

t.test('data after a member is refused', async (t) => {
  const member = zlib.gzipSync(TEXT);
  for (const gap of [1, 100_000]) {
    await assertRefused(
      t,
      linesOf(Buffer.concat([member, Buffer.alloc(gap), member])),
      'INPUT_DAMAGED',
      /zero bytes/,
    );
  }
  for (const junk of ['x', 'plain text\n']) {
    await assertRefused(
      t,
      linesOf(Buffer.concat([member, Buffer.from(junk)])),
      'INPUT_DAMAGED',
      /gzip data/,
    );
  }
});

t.test('limits', async (t) => {
  const row = (length) => `${'x'.repeat(length - 9)}\tc\t1\t90\t+\n`;
  const longest = await readAnnotation(writeScratch(row(MAX_LINE_BYTES)));
  t.equal(longest.geneIds[0].length, MAX_LINE_BYTES - 9);
  const tooLong = writeScratch(`#\n${row(MAX_LINE_BYTES + 1)}`);
  for (const read of [readAnnotation, readAliases])
    await assertRefused(t, read(tooLong), 'LIMIT_EXCEEDED', /line 2: .*16 MiB/);

  const member = zlib.gzipSync(Buffer.alloc(16 << 20, '#\n'));
  const bomb = writeScratch(Buffer.concat(Array(1000).fill(member)));
  let delivered = 0;
  const reading = withTextSource(bomb, { expected: 'a table' }, async ({ source }) => {
    for await (const { end } of lineChunks(source)) delivered += end;
  });
  await assertRefused(t, reading, 'LIMIT_EXCEEDED', /gzip bomb/);
  t.ok(delivered <= 32 << 20);
});

t.test('what is not text is named', async (t) => {
  const bam = Buffer.concat([bgzfBlock('BAM\x01\0\0\0\0\0\0\0\0'), bgzfBlock('')]);
  await assertRefused(t, linesOf(bam), 'INPUT_INVALID', /is a BAM file, not a table/);
  await assertRefused(t, linesOf('PK\x03\x04...'), 'INPUT_INVALID', /spreadsheet/);
  await assertRefused(t, linesOf('BZh91AY&SY'), 'INPUT_INVALID', /bzcat/);
  await assertRefused(
    t,
    linesOf(Buffer.from('\uFEFFab', 'utf16le').subarray(0, -1)),
    'INPUT_DAMAGED',
    /UTF-16/,
  );
  await assertRefused(t, linesOfFile(scratchPath()), 'INPUT_UNREADABLE', /no such file/);
  await assertRefused(t, linesOfFile(path.dirname(scratchPath())), 'INPUT_UNREADABLE', /folder/);
});

t.test('the file is closed after success and failure', async (t) => {
  const lowestFreeDescriptor = () => {
    const descriptor = fs.openSync(__filename);
    fs.closeSync(descriptor);
    return descriptor;
  };
  const before = lowestFreeDescriptor();
  await linesOf(TEXT);
  await t.rejects(linesOf('a\0'));
  t.equal(lowestFreeDescriptor(), before);
});

t.test('splitDelimited', async (t) => {
  t.strictSame(splitDelimited('a,"b,""c""",,d"e,"f"g,', ','), [
    'a',
    'b,"c"',
    '',
    'd"e',
    '"f"g',
    '',
  ]);
  t.strictSame(splitDelimited('"a b" "c" d', ' '), ['a b', 'c', 'd']);
});
