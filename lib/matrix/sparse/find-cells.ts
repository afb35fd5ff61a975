// Finds the cells of a table among the columns of one or more matrices.
import { resolve } from 'node:path';

import { addTo } from '../../lists-by-key.js';
import type { CellFolder } from './cell-folder.js';

export interface CellPlace {
  readonly folder: number;
  readonly column: number;
}

/** Cell Ranger adds -1, which STARsolo does not, and R turns it into .1. */
function withoutSuffix(name: string): string {
  return name.replace(/[-.]1$/, '');
}

/** The folders on its path, and what GEO puts before the name of the file. */
function namesOf({ file }: CellFolder): string[] {
  const path = resolve(file).replace(/[._-]?(matrix)?\.mtx(\.gz)?$/i, '');
  return [...new Set(path.split('/').filter(Boolean))];
}

export class CellFinder {
  private readonly columns: readonly Map<string, number>[];
  private readonly foldersOfName = new Map<string, number[]>();

  constructor(folders: readonly CellFolder[]) {
    this.columns = folders.map(
      ({ barcodes }) => new Map(barcodes.map((barcode, column) => [barcode, column])),
    );
    for (const [at, folder] of folders.entries()) {
      for (const name of namesOf(folder)) addTo(this.foldersOfName, name, at);
    }
  }

  /** Whether this tells one matrix from the others. */
  namesOneFolder(name: string): boolean {
    return this.foldersOfName.get(name)?.length === 1;
  }

  /** Every column that a name can mean: a barcode, perhaps after a folder's name and `_`. */
  find(name: string, folderName?: string): CellPlace[] {
    const folders =
      folderName === undefined
        ? [...this.columns.keys()]
        : (this.foldersOfName.get(folderName) ?? []);
    const bare = this.findIn(folders, name);
    if (bare.length > 0) return bare;
    return [...name.matchAll(/_/g)].flatMap(({ index }) => {
      const named = this.foldersOfName.get(name.slice(0, index)) ?? [];
      return this.findIn(
        named.filter((folder) => folders.includes(folder)),
        name.slice(index + 1),
      );
    });
  }

  private findIn(folders: readonly number[], name: string): CellPlace[] {
    const stem = withoutSuffix(name);
    return folders.flatMap((folder) => {
      const columns = this.columns[folder];
      const column = columns.get(name) ?? columns.get(`${stem}-1`) ?? columns.get(stem);
      return column === undefined ? [] : { folder, column };
    });
  }
}
