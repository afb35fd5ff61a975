// openpyxl reads the workbooks that tallyseq writes, and writes some for it to read.
const { execFileSync } = require('node:child_process');
const t = require('tap');

const { writeWorkbook } = require('../../dist/lib/index.js');
const { AtomicOutputs } = require('../../dist/lib/io/atomic-outputs.js');
const { readTable } = require('../../dist/lib/io/table/read-table.js');
const { writeTable } = require('../../dist/lib/io/table/write-table.js');
const { experiment, fullInput } = require('../report/inputs.js');
const { scratchPath } = require('../support/scratch.js');

/** Debian's python3-openpyxl is installed for the system's Python. */
function openpyxl(script, file) {
  const program = `import datetime, json, sys, openpyxl\nfile = sys.argv[1]\n${script}`;
  return execFileSync('/usr/bin/python3', ['-W', 'error::UserWarning', '-c', program, file]);
}

t.test("openpyxl reads every sheet of a report's workbook", async (t) => {
  const change = ({ geneIds }) => ({ geneIds: geneIds.with(0, '=1+1') });
  const input = await fullInput(experiment({ genes: 200, change }));
  const file = scratchPath('results.xlsx');
  await writeWorkbook(input, file);
  const script = `book = openpyxl.load_workbook(file)
row = book['Counts'][2]
print(json.dumps([book.sheetnames, [[c.value, c.data_type, c.number_format] for c in [row[0], row[-1]]], book.worksheets[1].max_row]))`;
  t.strictSame(JSON.parse(openpyxl(script, file)), [
    ['Summary', 'condition_treated_vs_control', 'Counts', 'Samples', 'Methods'],
    [
      ['=1+1', 's', '@'],
      [input.counts.get(0, 's8'), 'n', 'General'],
    ],
    201,
  ]);
});

t.test('openpyxl reads text as text, and numbers exactly', async (t) => {
  const names = ['=1+1', 'MARCH1', '007', ' <a> & "b"\nc', 'é😀'];
  const values = Float64Array.of(1e-300, 0.1, NaN, 2 ** 53 - 1, -Infinity);
  const columns = [
    { name: '=id', values: names },
    { name: 'x', values },
  ];
  const file = scratchPath('ours.xlsx');
  await AtomicOutputs.run({}, (outputs) => writeTable(outputs, file, columns, { sheet: 'a/b' }));
  const script = `sheet = openpyxl.load_workbook(file)['a_b']
print(json.dumps([list(zip(*sheet.values)), [[c.data_type, c.number_format] for c in sheet['A']]]))`;
  const [cells, kinds] = JSON.parse(openpyxl(script, file));
  t.strictSame(cells, [
    ['=id', ...names],
    ['x', 1e-300, 0.1, null, 2 ** 53 - 1, '-Inf'],
  ]);
  t.strictSame(kinds, Array(6).fill(['s', '@']));
});

t.test("tallyseq reads openpyxl's dates, formats, merged cells and hidden sheets", async (t) => {
  const file = scratchPath('theirs.xlsx');
  const script = `book = openpyxl.Workbook()
for row in [['a', 'b'], [1, 2]]: book.active.append(row)
book.active.sheet_state = 'hidden'
sheet = book.create_sheet('R&D')
book.active = sheet
sheet.append(['id', 'group', 'day', 'dose'])
sheet.append([7, 'µ <b>', datetime.date(2024, 3, 1), 0.25])
sheet.append([12, None, datetime.time(9, 30), True])
sheet['A2'].number_format = '000'
sheet.merge_cells('B2:B3')
book.save(file)`;
  openpyxl(script, file);
  const table = await readTable(file, { expected: 'a table' });
  t.strictSame(table.rows, [
    ['007', 'µ <b>', '2024-03-01', '0.25'],
    ['12', 'µ <b>', '9:30:00', 'TRUE'],
  ]);
  t.match(table.place(1), /sheet 'R&D', row 3$/);
});
