import { mkdirSync, rmdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

import { invalidOption, TallyseqError, type Warning } from '../errors.js';
import { listed } from '../wording.js';
import { AtomicOutputs } from './atomic-outputs.js';
import { cannotWrite, type CheckedInput, checkOutputs } from './paths.js';

export interface FolderFile {
  /** Relative to the folder. `draft` is given the path of the first. */
  readonly names: readonly string[];
  draft(outputs: AtomicOutputs, path: string): Promise<void>;
}

export function textFile(name: string, text: string): FolderFile {
  return { names: [name], draft: (outputs, path) => outputs.write(path, [text]) };
}

/** Returns the folders that it had to make, the deepest first. */
function makeFolder(folder: string): string[] {
  try {
    const first = mkdirSync(resolve(folder), { recursive: true });
    const made: string[] = [];
    for (let path = resolve(folder); first && path.length >= first.length; path = dirname(path))
      made.push(path);
    return made;
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'EEXIST') throw cannotWrite(folder, cause);
    throw new TallyseqError(
      'OUTPUT_FAILED',
      `${folder} is a file, not a folder. Choose another name.`,
      { cause },
    );
  }
}

/** Makes the folders for `work`. If it fails, those that were made and are still empty go again. */
export async function withFolders<Result>(
  folders: Iterable<string>,
  work: () => Promise<Result>,
): Promise<Result> {
  const made: string[] = [];
  try {
    for (const folder of folders) made.unshift(...makeFolder(folder));
    return await work();
  } catch (error) {
    for (const folder of made) {
      try {
        rmdirSync(folder);
      } catch {
        // It holds something that is worth keeping.
      }
    }
    throw error;
  }
}

/** The files appear together or not at all, and replace none of `inputs`. Returns their paths. */
export async function writeFolder(
  folder: string,
  files: readonly FolderFile[],
  {
    inputs = [],
    signal,
  }: { readonly inputs?: readonly CheckedInput[]; readonly signal?: AbortSignal },
): Promise<string[]> {
  if (typeof folder !== 'string' || folder === '')
    throw invalidOption('Give the path of a folder to write to.');
  const paths = files.flatMap(({ names }) => names.map((name) => join(folder, name)));
  await withFolders(new Set(paths.map(dirname)), () => {
    checkOutputs(paths, inputs);
    return AtomicOutputs.run({ signal }, async (outputs) => {
      for (const file of files) await file.draft(outputs, join(folder, file.names[0]));
    });
  });
  return paths;
}

export function leftOverWarnings(folder: string, names: readonly string[]): Warning[] {
  const message =
    `${folder} still has files of an earlier run, which may have had other samples or options: ` +
    `${listed(names)}. Remove them if they are not wanted.`;
  return names.length > 0 ? [{ code: 'EARLIER_FILES_REMAIN', level: 'warning', message }] : [];
}
