// A workbook of several sheets. The package streams only one, and needs hundreds of bytes for each
// cell otherwise. So it writes a workbook of empty sheets, whose parts are replaced by streamed ones.
import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';

import { loadPackage } from '../packages.js';
import type { TableColumn } from '../table/columns.js';
import { TEXT_FORMAT, workbookChunks } from './write-sheet.js';

export interface Sheet {
  /** Distinct, and as `sheetName` gives it. */
  readonly name: string;
  /** It is called when the sheet's turn comes. */
  columns(): readonly TableColumn[];
}

const SHEET_PART = /^xl\/worksheets\/sheet(\d+)\.xml$/;
/** The earliest that a zip archive can hold, so that the same sheets give the same file. */
const NO_DATE = new Date(1980, 0, 1);

async function sheetPart(path: string, sheet: Sheet): Promise<Readable> {
  const whole = await buffer(workbookChunks(path, sheet.name, [sheet.columns()]));
  const zip = await loadPackage('read-xlsx').fromBufferPromise(whole);
  for await (const entry of zip.eachEntry()) {
    if (SHEET_PART.test(entry.fileName)) return zip.openReadStreamPromise(entry);
  }
  throw new Error(`The sheet ${sheet.name} was not written.`);
}

export async function* sheetsChunks(
  path: string,
  sheets: readonly Sheet[],
): AsyncGenerator<Uint8Array, void> {
  const { writeXlsx, ZipFile } = loadPackage('write-xlsx');
  // Every streamed sheet has this one style, and refers to it by the same number.
  const columns = [{ numFmt: TEXT_FORMAT }];
  const empty = await writeXlsx({
    sheets: sheets.map(({ name }) => ({ name, columns, rows: [[0]] })),
    properties: { created: NO_DATE, modified: NO_DATE },
  });
  const frame = await loadPackage('read-xlsx').fromBufferPromise(Buffer.from(empty));
  const zip = new ZipFile();
  for await (const entry of frame.eachEntry()) {
    const sheet = sheets.at(Number(SHEET_PART.exec(entry.fileName)?.[1] ?? Infinity) - 1);
    const part = await (sheet ? sheetPart(path, sheet) : frame.openReadStreamPromise(entry));
    zip.addReadStream(part, entry.fileName, { mtime: NO_DATE, compressionLevel: 3 });
  }
  zip.end();
  yield* zip.outputStream as AsyncIterable<Uint8Array>;
}
