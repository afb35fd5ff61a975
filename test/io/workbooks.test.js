const t = require('tap');
const { loadTable } = require('../../dist/lib/io/table/load-table.js');
const { readTable } = require('../../dist/lib/io/table/read-table.js');
const { assertRefused } = require('../support/refusal.js');
const { writeScratch } = require('../support/scratch.js');
const { workbook } = require('../support/workbook.js');

const expected = 'a table';
const read = (content, options) => readTable(writeScratch(content), { expected, ...options });
const textOf = async (content) =>
  String((await loadTable(writeScratch(content), { expected })).bytes);
const repeat = (count, item) => Array.from({ length: count }, (_, at) => item(at + 1)).join('');
const oneSheet = (rows, options) => workbook({ S: `<sheetData>${rows}</sheetData>` }, options);
const cell = (reference, value) => `<c r="${reference}"><v>${value}</v></c>`;
const row = (number, ...cells) => `<row r="${number}">${cells.join('')}</row>`;

t.test('cells, formats and sheets', async (t) => {
  const sheets = {
    Cover: '<sheetData><row><c t="str"><v>Notes</v></c></row></sheetData>',
    Data: `<x:sheetData>
      <x:row r="2"><x:c r="B2" t="s"><x:v>0</x:v></x:c><x:c t="s"><x:v>1</x:v></x:c><x:c t="inlineStr"><x:is><x:t>n</x:t></x:is></x:c></x:row>
      <x:row r="4"><x:c r="B4" s="1"><x:v>45352</x:v></x:c><x:c r="C4" t="b"><x:v>1</x:v></x:c><x:c r="D4"><x:f>1/10</x:f><x:v>0.10000000000000001</x:v></x:c></x:row>
      <x:row r="5"><x:c r="B5" s="2"><x:v>7</x:v></x:c><x:c r="C5" s="1"/><x:c r="D5" t="e"><x:v>#N/A</x:v></x:c></x:row>
      </x:sheetData><x:mergeCells><x:mergeCell ref="C4:C5"/></x:mergeCells>`,
    Stale: '<sheetData><row><c r="A1"><f>1+1</f><v/></c></row></sheetData>',
  };
  const bytes = workbook(sheets, {
    strings: '<si><t>id</t></si><si><r><t>R&amp;</t></r><r><t>D</t></r><rPh><t>x</t></rPh></si>',
    styles:
      '<numFmts><numFmt numFmtId="164" formatCode="000"/></numFmts>' +
      '<cellXfs><xf numFmtId="0"/><xf numFmtId="16"/><xf numFmtId="164"/></cellXfs>',
  });
  const table = await read(bytes);
  t.strictSame(
    [table.header, ...table.rows],
    [
      ['id', 'R&D', 'n'],
      ['2024-03-01', 'TRUE', '0.1'],
      ['007', 'TRUE', '#N/A'],
    ],
  );
  t.match(table.place(1), /sheet 'Data', row 5$/);
  t.match(table.warnings, { length: 1, 0: { code: 'FIRST_SHEET_READ' } });
  t.strictSame((await read(bytes, { sheet: 1 })).header, ['Notes']);
  await assertRefused(t, read(bytes, { sheet: 'stale' }), 'INPUT_INVALID', /A1.*never calculated/);
  await assertRefused(t, read(bytes, { sheet: 'x' }), 'INVALID_OPTION', /'Cover', 'Data'/);
  await assertRefused(t, read(bytes.subarray(0, -30)), 'INPUT_DAMAGED', /cut short/);
});

t.test('a flipped bit never changes a value unnoticed', async (t) => {
  const whole = oneSheet(row(1, cell('A1', 12), cell('B1', 34)));
  const outcomes = new Set();
  const start = whole.indexOf('xl/s0.xml');
  for (let at = start; at < whole.indexOf('PK\x01\x02'); at++) {
    const damaged = Buffer.from(whole);
    damaged[at] ^= 1 << (at & 7);
    outcomes.add(await textOf(damaged).catch((error) => error.code));
  }
  t.strictSame(outcomes, new Set(['12\t34\n', 'INPUT_DAMAGED']));
});

t.test('only cells with values take room', async (t) => {
  const wide = repeat(3000, (at) => row(at, cell(`A${at}`, 1), cell(`XFD${at}`, 2)));
  t.ok((await textOf(oneSheet(wide))) === '1\t2\n'.repeat(3000), 'a cell in the last column');
  const formatted = repeat(50_000, (at) => row(at + 1, `<c r="XFD${at + 1}" s="1"/>`));
  const sheet = `<dimension ref="A1:XFD1048576"/><sheetData>${row(1, cell('A1', 1))}${formatted}</sheetData>`;
  t.equal(await textOf(workbook({ sheet })), '1\n', 'empty formatted cells, and a false dimension');
  const table = await read(oneSheet(row(1, cell('A1', 1)) + row(1048576, cell('A1048576', 2))));
  t.match(table.place(0), /row 1048576$/);
});

t.test('a small file that would become huge is refused', async (t) => {
  const padding = row(1).repeat(2 << 20);
  await assertRefused(t, read(oneSheet(padding)), 'LIMIT_EXCEEDED', /unpacks to more than 32 MiB/);
  const understated = oneSheet(padding, { sizeOf: ({ length }) => Math.min(length, 1000) });
  await assertRefused(t, read(understated), 'INPUT_DAMAGED', /damaged/);
  const strings = `<si><t>${'x'.repeat(30_000)}</t></si>`;
  const references = '<row><c t="s"><v>0</v></c></row>'.repeat(5000);
  await assertRefused(t, read(oneSheet(references, { strings })), 'LIMIT_EXCEEDED', /as a table/);
  const endless = `<si><t>${'x'.repeat(8 << 20)}</t></si>`;
  await assertRefused(t, read(oneSheet('', { strings: endless })), 'INPUT_DAMAGED', /damaged/);
  const scattered = row(1, '<c><v>1</v></c>'.repeat(16_000)) + references;
  const short = { strings: '<si><t>x</t></si>' };
  await assertRefused(t, read(oneSheet(scattered, short)), 'LIMIT_EXCEEDED', /stray cells/);
});

t.test('reading gives way to a signal', async (t) => {
  const bytes = oneSheet(repeat(50_000, (at) => row(at, cell(`A${at}`, at))));
  const controller = new AbortController();
  const reading = loadTable(writeScratch(bytes), { expected, signal: controller.signal });
  setImmediate(() => controller.abort());
  await assertRefused(t, reading, 'ABORTED', /aborted/);
});
