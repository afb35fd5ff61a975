// HDF5 files as bytes. The package works in a file system of its own, in memory, so a link within a
// file can reach no other file.
import type * as Hdf5 from 'h5wasm' with { 'resolution-mode': 'import' };

import { TallyseqError } from '../errors.js';
import { loadPackage } from './packages.js';
import { checkRoomForWebAssembly } from './web-assembly.js';

export type { Hdf5 };

const NAME = 'file.h5';

/** `use` must not wait, since all files have the same name there. */
async function withFile<Result>(
  bytes: Uint8Array | undefined,
  use: (root: Hdf5.File, contents: () => Uint8Array) => Result,
): Promise<Result> {
  checkRoomForWebAssembly('h5ad');
  const { File, ready } = loadPackage('hdf5');
  const library = await ready;
  // It would otherwise print its errors and go on.
  library.activate_throwing_error_handler();
  const { FS } = library;
  FS.writeFile(NAME, bytes ?? new Uint8Array(), { canOwn: true } as object);
  let root: Hdf5.File | undefined;
  try {
    const opened = (root = new File(NAME, bytes ? 'r' : 'w'));
    return use(opened, () => {
      opened.close();
      root = undefined;
      return FS.readFile(NAME);
    });
  } finally {
    root?.close();
    FS.unlink(NAME);
  }
}

export async function readHdf5<Result>(
  file: string,
  bytes: Uint8Array,
  read: (root: Hdf5.Group) => Result,
): Promise<Result> {
  try {
    return await withFile(bytes, read);
  } catch (cause) {
    if (cause instanceof TallyseqError) throw cause;
    const message = `${file} is an HDF5 file that is cut short, damaged, or compressed otherwise than by gzip. Copy it again, or save it with compression="gzip".`;
    throw new TallyseqError('INPUT_DAMAGED', message, { cause });
  }
}

export function hdf5Bytes(fill: (root: Hdf5.Group) => void): Promise<Uint8Array> {
  return withFile(undefined, (root, contents) => {
    fill(root);
    return contents();
  });
}
