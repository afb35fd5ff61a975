const fc = require('fast-check');
const t = require('tap');

const { readRecords } = require('../../dist/lib/io/table/records.js');
const { recordsFromBytes } = require('../../dist/lib/matrix/import/row-cursor.js');

const CELLS = ['', 'a', '12', ' é ', "'=x", '5" disk', '"5" end', '""', '"a, b"', ' "a" '];
const cell = fc.constantFrom(...CELLS, '"a\tb"', '"a ""b"""', '"a\r\nb"', '"a\n\nb"');

t.test("the byte path of count matrices gives the CSV package's records", async (t) => {
  const agree = fc.property(
    fc.array(fc.array(cell, { maxLength: 4 }), { maxLength: 5 }),
    fc.constantFrom('\t', ',', ';', ' '),
    fc.constantFrom('\n', '\r\n'),
    (rows, delimiter, lineEnd) => {
      const bytes = Buffer.from(rows.map((cells) => cells.join(delimiter)).join(lineEnd));
      const table = { file: 'x', format: 'text', bytes, delimiter };
      const [ofBytes, ofPackage] = [recordsFromBytes, readRecords].map((read) =>
        JSON.stringify(
          Array.from(read(table, { at: 0, line: 1 }), ({ cells, line, next }) => [
            cells,
            line,
            next,
          ]),
        ),
      );
      return ofBytes === ofPackage;
    },
  );
  t.doesNotThrow(() => fc.assert(agree, { seed: 1, numRuns: 2000 }));
});
