import { join } from 'node:path';

import { type FolderFile, writeFolder } from '../io/output-folder.js';
import { type CheckedInput, findExistingInputs } from '../io/paths.js';

/** The folder of an experiment's outputs, which may also hold some of its inputs. */
export class RunFolder {
  private readonly inputs: readonly CheckedInput[];

  constructor(
    readonly path: string,
    inputs: readonly string[],
    private readonly signal: AbortSignal | undefined,
  ) {
    this.inputs = findExistingInputs(inputs);
  }

  pathOf(name: string): string {
    return join(this.path, name);
  }

  isInput(name: string): boolean {
    const file = findExistingInputs([this.pathOf(name)]).at(0);
    return this.inputs.some(({ identity }) => identity === file?.identity);
  }

  write(files: readonly FolderFile[]): Promise<string[]> {
    return writeFolder(this.path, files, { inputs: this.inputs, signal: this.signal });
  }
}
