// The comparison, the gene and the gene set that are chosen, as the view's state names them.
import type { ContrastData, ReportData } from '../../shared/data.js';
import type { Changes, ViewState } from './state.js';

/** For genes or for gene sets, which go by their rows. */
export interface Chooser {
  chosen(): number | undefined;
  /** What choosing it changes. */
  changesFor(row: number): Changes;
}

export function chosenContrast(
  { contrasts }: ReportData,
  state: ViewState,
): ContrastData | undefined {
  const name = state.get('comparison');
  return contrasts.find((contrast) => contrast.name === name) ?? contrasts.at(0);
}

/** Each table turns to the page of what is chosen. */
export function geneChooser({ genes: { ids } }: ReportData, state: ViewState): Chooser {
  const rows = new Map<string | undefined, number>(ids.map((id, row) => [id, row]));
  return {
    chosen: () => rows.get(state.get('gene')),
    changesFor: (row) => ({ gene: ids[row], 'genes.page': undefined, closed: undefined }),
  };
}

/** For a list that each comparison has. `key` is that of the choice, and `noun` that of its table. */
export function listChooser(
  state: ViewState,
  { key, noun }: Readonly<Record<'key' | 'noun', string>>,
  namesOf: () => readonly string[] | undefined,
): Chooser {
  return {
    chosen() {
      const row = namesOf()?.indexOf(state.get(key) ?? '') ?? -1;
      return row < 0 ? undefined : row;
    },
    changesFor: (row) => ({ [key]: namesOf()?.[row], [`${noun}.page`]: undefined }),
  };
}
