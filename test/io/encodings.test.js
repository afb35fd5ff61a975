const t = require('tap');

const { readAliases } = require('../../dist/lib/annotation/aliases.js');
const tallyseq = require('../../dist/lib/index.js');
const { gff } = require('../annotation/fixtures.js');
const { assertRefused } = require('../support/refusal.js');
const { writeScratch } = require('../support/scratch.js');

const { readAnnotation, readCounts, readGeneMapping, readGeneResults, readGeneSets } = tallyseq;
const bytesOf = (text) => Buffer.from(text, 'latin1');
const ONE_SET = writeScratch('set,gene\nGO:1,g1\n');

/** A file that holds a name, how it is read, and where the name then is. */
const READERS = {
  GTF: [(name) => gff(`gene_id "${name}";`), readAnnotation, ({ geneIds }) => geneIds[0]],
  SAF: [(name) => `${name},c1,1,90,+\n`, readAnnotation, ({ geneIds }) => geneIds[0]],
  aliases: [(name) => `chr1,${name}\n`, readAliases, ({ aliases }) => aliases[0][1]],
  sheet: [
    (name) => `sample,group\r\ns1,${name}\r\ns2,b\r\n`,
    tallyseq.readSampleSheet,
    ({ cells }) => cells.group[0],
  ],
  counts: [
    (name) => `gene_id\t${name}\tb\ng1\t1\t2\n`,
    readCounts,
    ({ matrix }) => matrix.sampleNames[0],
  ],
  results: [(name) => `gene_id,padj\n${name},0.5\n`, readGeneResults, ({ geneIds }) => geneIds[0]],
  // BM and ID3 also start the files of images and of music.
  mapping: [(name) => `BMP4\t${name}\nID3\tb\n`, readGeneMapping, (rows) => rows[0][1]],
  GMT: [(name) => `${name}\tna\tg1\tg2\n`, readGeneSets, ({ sets }) => sets[0].name],
  OBO: [
    (name) => `[Term]\nid: GO:1\nname: ${name}\n`,
    (ontology, options) => readGeneSets(ONE_SET, { ontology, ...options }),
    ({ sets }) => sets[0].description,
  ],
};

/** With their bytes in Windows-1252, where those are not Latin-1's. */
const WESTERN = [['Müller'], ['café'], ['10 µM'], ['5 €', '5 \x80'], ['“wt”', '\x93wt\x94']];

for (const [kind, [fileWith, read, nameIn]] of Object.entries(READERS)) {
  const readBytes = (content, options) => read(writeScratch(content), options);

  t.test(`${kind}: the encodings that need no flag`, async (t) => {
    for (const [name, western = name] of WESTERN) {
      const text = fileWith(name);
      const utf16 = Buffer.from(`\uFEFF${text}`, 'utf16le');
      for (const content of [text, `\uFEFF${text}`, utf16])
        t.equal(nameIn(await readBytes(content)), name);
      t.equal(nameIn(await readBytes(utf16.subarray(2), { encoding: 'utf-16le' })), name);
      const guessed = await readBytes(bytesOf(fileWith(western)));
      t.equal(nameIn(guessed), name);
      t.ok(guessed.warnings.some(({ message }) => message.includes(`${name}'. The file is not`)));
    }
  });

  t.test(`${kind}: other code pages are refused until they are named`, async (t) => {
    for (const [name, bytes, encoding] of [
      ['опыт', '\xee\xef\xfb\xf2', 'cp1251'],
      ['処理', '\x8f\x88\x97\x9d', 'shift_jis'],
    ]) {
      const content = bytesOf(fileWith(bytes));
      await assertRefused(t, readBytes(content), 'INPUT_INVALID', /, line \d: .*--encoding/);
      t.equal(nameIn(await readBytes(content, { encoding })), name);
      t.equal(nameIn(await readBytes(fileWith(name), { encoding })), name, 'UTF-8 stays UTF-8');
    }
    const unknown = readBytes(fileWith('a'), { encoding: 'elvish' });
    if (read !== readAliases) await assertRefused(t, unknown, 'INVALID_OPTION', /--encoding/);
  });
}

t.test('a mix of encodings is refused', async (t) => {
  const [utf8, western] = [Buffer.from('s1,café\n'), bytesOf('s2,café\n')];
  const filler = Buffer.from('s3,x\n'.repeat(2000));
  for (const [rows, pattern] of [
    [[western, utf8], /line 3: .*'cafÃ©'/],
    [[utf8, filler, western], /line 2003: .*'caf\uFFFD'/],
  ]) {
    const sheet = writeScratch(Buffer.concat([Buffer.from('sample,group\n'), ...rows]));
    await assertRefused(t, tallyseq.readSampleSheet(sheet), 'INPUT_INVALID', pattern);
  }
});

t.test('an annotation is judged by the names that are kept, however late they come', async (t) => {
  const rows = gff('gene_id "g1";').repeat(50_000);
  const late = await readAnnotation(writeScratch(bytesOf(rows + gff('gene_id "é";'))));
  t.strictSame(late.geneIds, ['g1', 'é']);
  t.match(late.warnings, [{ code: 'READ_AS_LATIN1', message: /line 50001/ }]);

  const stray = writeScratch(bytesOf(rows + gff('gene_id "g2"; note "\x81\xc3\xa9";')));
  t.strictSame((await readAnnotation(stray)).warnings, []);
  const withNotes = readAnnotation(stray, { extraAttributes: ['note'] });
  await assertRefused(t, withNotes, 'INPUT_INVALID', /line 50001/);
});
