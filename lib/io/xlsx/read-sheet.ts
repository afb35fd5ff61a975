import { invalidInput, invalidOption, type Warning } from '../../errors.js';
import { excerpt } from '../../wording.js';
import { tabSeparated } from '../table/tab-separated.js';
import { Archive, damagedWorkbook, type XmlElement } from './archive.js';
import { SheetCells } from './sheet-cells.js';
import {
  type NumberStyle,
  readWorkbook,
  runOfText,
  unescapeText,
  type Workbook,
} from './workbook.js';

const MS_PER_DAY = 86_400_000;
const LAST_DAY = 2_958_465;

/** `C7` is column 3. */
function columnOf(reference = ''): number | undefined {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) > 64; at++) {
    column = column * 26 + reference.charCodeAt(at) - 64;
  }
  return column || undefined;
}

/** `C7` and `7` are row 7. */
function rowOf(reference = ''): number | undefined {
  return Number(/^[A-Z]*([1-9]\d{0,6})$/.exec(reference)?.[1]) || undefined;
}

function numberText(stored: string, style: NumberStyle, epoch: number): string {
  const value = Number(stored);
  if (Number.isNaN(value)) return stored;
  if (typeof style === 'number') {
    return String(value).padStart(Number.isInteger(value) && value >= 0 ? style : 0, '0');
  }
  if (value < 0 || value > LAST_DAY) return stored;
  const moment = new Date(Math.round((value - epoch) * MS_PER_DAY)).toISOString();
  const time = moment.slice(11, 19);
  if (style === 'time')
    return `${Math.floor(value) * 24 + Number(time.slice(0, 2))}${time.slice(2)}`;
  return time === '00:00:00' ? moment.slice(0, 10) : `${moment.slice(0, 10)} ${time}`;
}

function cellText(
  { attributes: { t: type, s: style } }: XmlElement,
  stored: string,
  workbook: Workbook,
): string {
  if (stored === '' || type === 'inlineStr') return stored;
  if (type === 's') return workbook.strings[Number(stored)] ?? '';
  if (type === 'b') return stored === '0' ? 'FALSE' : 'TRUE';
  if (type === 'd') return stored.replace(/T00:00:00.*/, '');
  if (type === 'str' || type === 'e') return unescapeText(stored);
  return numberText(stored, workbook.styles[Number(style)] ?? 0, workbook.epoch);
}

async function readCells(workbook: Workbook, part: string, place: string): Promise<SheetCells> {
  const cells = new SheetCells(place, workbook.archive.limit);
  // Rows and cells need not say where they are, and then follow the one before.
  let [row, column] = [0, 0];
  const ofRow: [column: number, text: string][] = [];
  let [stored, hasFormula] = ['', false];
  await workbook.archive.visit(part, (element) => {
    const { name, parent, attributes } = element;
    if (parent === 'c' && name === 'f') {
      hasFormula = true;
    } else if (name === 'c') {
      if (hasFormula && stored === '' && attributes.t !== 'str') {
        const message = `${place}, cell ${attributes.r ?? ''}: its formula was never calculated. Open the workbook in a spreadsheet, and save it.`;
        throw invalidInput(message);
      }
      column = columnOf(attributes.r) ?? column + 1;
      const text = cellText(element, stored, workbook);
      if (text !== '') ofRow.push([column, text]);
      [stored, hasFormula] = ['', false];
    } else if (parent === 'sheetData') {
      [row, column] = [rowOf(attributes.r) ?? row + 1, 0];
      for (const [at, text] of ofRow.splice(0)) cells.set(row, at, text);
    } else if (name === 'mergeCell') {
      const [from, to] = (attributes.ref ?? '').split(':');
      const merged = columnOf(from) ?? 0;
      if (merged === columnOf(to)) cells.fillDown(merged, rowOf(from) ?? 0, rowOf(to) ?? 0);
    } else {
      stored += name === 'v' ? element.text : runOfText(element);
    }
  });
  return cells;
}

function findSheet(
  file: string,
  { sheets }: Workbook,
  wanted: string | number,
): Workbook['sheets'] {
  const named = sheets.filter(({ name }) => name.toLowerCase() === String(wanted).toLowerCase());
  const numbered = sheets.filter((_, at) => at + 1 === Number(wanted));
  const found = typeof wanted === 'string' && named.length > 0 ? named : numbered;
  if (found.length > 0) return found;
  const names = sheets.map(({ name }) => excerpt(name)).join(', ');
  throw invalidOption(`${file} has no sheet ${excerpt(String(wanted))}. Its sheets are ${names}.`);
}

/** One sheet as tab-separated text, with dates as 2024-03-01 and formulas as their results. */
export async function readSheet(
  file: string,
  bytes: Buffer,
  { sheet: wanted, signal }: { readonly sheet?: string | number; readonly signal?: AbortSignal },
  warnings: Warning[],
): Promise<{ sheet: string; bytes: Buffer }> {
  const workbook = await readWorkbook(await Archive.open(file, bytes, signal));
  const candidates =
    wanted === undefined
      ? workbook.sheets.filter(({ isHidden }) => !isHidden)
      : findSheet(file, workbook, wanted);
  let chosen = { name: '', cells: new SheetCells(file, 0) };
  for (const { name, part } of candidates) {
    if (!workbook.archive.has(part)) throw damagedWorkbook(file);
    const cells = await readCells(workbook, part, `${file}, sheet ${excerpt(name)}`);
    const { isTable } = cells;
    if (isTable || chosen.cells.isEmpty) chosen = { name, cells };
    if (isTable) break;
  }
  const others = candidates
    .filter(({ name }) => name !== chosen.name)
    .map(({ name }) => excerpt(name));
  if (others.length > 0) {
    const message = `${file}: the sheet ${excerpt(chosen.name)} was read, and not ${others.join(', ')}.`;
    warnings.push({ code: 'FIRST_SHEET_READ', level: 'notice', message, file });
  }
  return { sheet: chosen.name, bytes: await tabSeparated(chosen.cells.lines(), signal) };
}
