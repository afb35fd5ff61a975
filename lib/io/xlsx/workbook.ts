// What the sheets of a workbook share: their list, the strings and the number formats.
import { posix } from 'node:path';

import { invalidInput } from '../../errors.js';
import type { Archive, XmlElement } from './archive.js';

export interface Workbook {
  readonly archive: Archive;
  readonly sheets: { name: string; part: string; isHidden: boolean }[];
  readonly strings: string[];
  /** For each cell style, how it shows a number. */
  readonly styles: NumberStyle[];
  /** Days from the workbook's day 0 to 1 January 1970. */
  epoch: number;
}

/** A number is the width to which zeros pad a whole number, as in the ID 007. */
export type NumberStyle = 'date' | 'time' | number;

/** Undoes the `_x000D_` that stands for a character that XML cannot hold. */
export function unescapeText(text: string): string {
  return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
}

/** What an element adds to a string, which may come in runs. A phonetic guide adds nothing. */
export function runOfText({ name, parent, text }: XmlElement): string {
  return name === 't' && parent !== 'rPh' ? unescapeText(text) : '';
}

/** The parts that a part refers to, both by their IDs and by their types. */
async function linksOf(archive: Archive, part: string): Promise<Map<string | undefined, string>> {
  const folder = posix.dirname(part);
  const links = new Map<string | undefined, string>();
  const list = posix.join(folder, '_rels', `${posix.basename(part)}.rels`);
  await archive.visit(list, ({ attributes: { Id, Type = '', Target } }) => {
    const target = Target && posix.resolve('/', folder, Target).slice(1);
    if (target) links.set(Id, target).set(posix.basename(Type), target);
  });
  return links;
}

/** A format has a `code` such as `dd/mm/yyyy`, unless its `id` is that of a built-in one. */
function numberStyle(id: number, code: string | undefined): NumberStyle {
  if (code === undefined) {
    if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) return 'time';
    const isDate = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
    return isDate ? 'date' : 0;
  }
  const symbols = code.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general/gi, '');
  if (/[dy]|mmm/i.test(symbols)) return 'date';
  if (/[hs]/i.test(symbols)) return 'time';
  return /^0{1,255}$/.test(code) ? code.length : 0;
}

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const main = (await linksOf(archive, '')).get('officeDocument') ?? 'xl/workbook.xml';
  const links = await linksOf(archive, main);
  const workbook: Workbook = { archive, sheets: [], strings: [], styles: [], epoch: 25569 };
  await archive.visit(main, ({ name, attributes, decode }) => {
    if (/^(1|true)$/.test(attributes.date1904 ?? '')) workbook.epoch = 24107;
    if (name !== 'sheet') return;
    const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
    workbook.sheets.push({
      name: unescapeText(decode(attributes.name ?? '')),
      part: links.get(id) ?? '',
      isHidden: (attributes.state ?? 'visible') !== 'visible',
    });
  });
  if (workbook.sheets.length === 0) {
    const message = `${archive.file} is a zip archive, or a document other than xlsx. Unpack it, or save it as xlsx or CSV.`;
    throw invalidInput(message);
  }

  let text = '';
  await archive.visit(links.get('sharedStrings') ?? 'xl/sharedStrings.xml', (element) => {
    text += runOfText(element);
    if (element.name !== 'si') return;
    workbook.strings.push(text);
    text = '';
  });
  const codes = new Map<string | undefined, string>();
  await archive.visit(links.get('styles') ?? 'xl/styles.xml', ({ parent, attributes, decode }) => {
    const { numFmtId: id, formatCode = '' } = attributes;
    if (parent === 'numFmts') codes.set(id, decode(formatCode));
    if (parent === 'cellXfs') workbook.styles.push(numberStyle(Number(id), codes.get(id)));
  });
  return workbook;
}
