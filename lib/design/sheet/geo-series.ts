// GEO's series matrix has a line for each trait and a column for each sample, and each of its
// characteristics is written as `name: value`.
import { cleanCell } from '../../io/table/cell-text.js';
import { tabSeparated } from '../../io/table/tab-separated.js';
import type { LoadedTable } from '../../io/table/load-table.js';
import { splitDelimited, visitLines } from '../../io/text-lines.js';

export async function fromGeoSeries(
  loaded: LoadedTable,
  signal: AbortSignal | undefined,
): Promise<LoadedTable | undefined> {
  if (!/^"?!(Series|Sample)_/.test(loaded.bytes.toString('latin1', 0, 20))) return undefined;
  const columns = new Map<string, string[]>();
  await visitLines(loaded, signal, (line) => {
    const [label, ...cells] = splitDelimited(line, '\t').map(cleanCell);
    const trait = /^!Sample_(.*)/.exec(label)?.[1];
    cells.forEach((cell, sample) => {
      if (trait === undefined || cell === '') return;
      const parts = trait.startsWith('characteristics') ? /^(.*?): (.*)/.exec(cell) : null;
      const [, name = trait, value = cell] = parts ?? [];
      const column = columns.get(name) ?? cells.map(() => '');
      column[sample] = column[sample] ? `${column[sample]}; ${value}` : value;
      columns.set(name, column);
    });
  });
  const all = [...columns.values()];
  const rows = (all.at(0) ?? []).map((_, sample) => all.map((cells) => cells[sample]));
  // As for a JSON list, a message then counts the samples rather than the lines.
  return {
    ...loaded,
    format: 'json',
    bytes: await tabSeparated([[...columns.keys()], ...rows], signal),
  };
}
