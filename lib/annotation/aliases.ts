import { invalidInput, type Warning } from '../errors.js';
import { LineError } from '../io/line-chunks.js';
import { readText, type TextFileOptions } from '../io/text-file.js';
import { splitDelimited, visitLines } from '../io/text-lines.js';
import { excerpt } from '../wording.js';

export type Alias = readonly [annotationName: string, readName: string];

const MAX_ALIASES = 10_000_000;
const REMEDY =
  "Each line of the -A file holds a contig's name in the annotation, a comma, " +
  'and its name in the reads.';

function namesOnLine(line: string): string[] {
  const delimiter = [',', '\t', ';'].find((candidate) => line.includes(candidate));
  const fields = delimiter ? splitDelimited(line, delimiter) : splitDelimited(line.trim(), ' ');
  // Spreadsheets pad rows with empty cells, and no contig name starts or ends with a space.
  return fields.map((field) => field.trim()).filter((name) => name !== '');
}

/** Reads the contig aliases of `-A`, in file order. */
export async function readAliases(
  file: string,
  options: Omit<TextFileOptions, 'expected'> = {},
): Promise<{ aliases: readonly Alias[]; warnings: readonly Warning[] }> {
  const aliases: Alias[] = [];
  const text = await readText(file, { ...options, expected: 'a list of aliases' });
  await visitLines(text, options.signal, (line, number) => {
    if (/^\s*"?#|^sep=.$/.test(line)) return;
    const names = namesOnLine(line);
    if (names.length === 0) return;
    if (names.length !== 2) {
      const found = `expected 2 names but found ${names.length} in ${excerpt(line)}.`;
      throw new LineError('INPUT_INVALID', `${found} ${REMEDY}`).at(file, number);
    }
    if (aliases.push([names[0], names[1]]) > MAX_ALIASES) {
      const message = `there are more than ${MAX_ALIASES} aliases. Keep those that the reads need.`;
      throw new LineError('LIMIT_EXCEEDED', message).at(file, number);
    }
  });
  if (aliases.length === 0) throw invalidInput(`${file} holds no aliases. ${REMEDY}`);
  return { aliases, warnings: text.warnings };
}
