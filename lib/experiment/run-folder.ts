import { dirname, join } from 'node:path';

import { AtomicOutputs } from '../io/atomic-outputs.js';
import { withFolders } from '../io/output-folder.js';
import { type CheckedInput, checkOutputs, findExistingInputs } from '../io/paths.js';
import type { RunFile } from './steps/step.js';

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

  /** The files appear together, or not at all. */
  write(files: readonly RunFile[]): Promise<void> {
    const paths = files.flatMap(({ names }) => names.map((name) => this.pathOf(name)));
    return withFolders(new Set(paths.map(dirname)), () => {
      checkOutputs(paths, this.inputs);
      return AtomicOutputs.run({ signal: this.signal }, async (outputs) => {
        for (const file of files) await file.draft(outputs, this.pathOf(file.names[0]));
      });
    });
  }
}
