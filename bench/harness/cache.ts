import { createHash } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';

/** Keeps generated inputs between runs. Deleting its folder is always safe. */
export class Cache {
  constructor(
    readonly root: string,
    private readonly onMiss: (name: string) => void,
  ) {}

  /** Returns the folder for `name` and `key`, which `fill` fills if no earlier run has. */
  async folder(
    name: string,
    key: unknown,
    fill: (folder: string) => Promise<void>,
  ): Promise<string> {
    const digest = createHash('sha256').update(JSON.stringify(key)).digest('hex').slice(0, 10);
    const folder = join(this.root, `${name}-${digest}`);
    if (existsSync(folder)) return folder;
    this.onMiss(name);
    await this.withScratch(async (scratch) => {
      await fill(scratch);
      // Only a complete folder gets the name, so an interrupted run leaves nothing to trust.
      await rename(scratch, folder);
    });
    return folder;
  }

  async withScratch<Result>(use: (folder: string) => Promise<Result>): Promise<Result> {
    await mkdir(this.root, { recursive: true });
    const scratch = await mkdtemp(join(this.root, 'scratch-'));
    try {
      return await use(scratch);
    } finally {
      await rm(scratch, { recursive: true, force: true });
    }
  }
}

/** A key that changes when the file does. */
export function fileKey(path: string): unknown {
  const { size, mtimeMs } = statSync(path);
  return [resolve(path), size, mtimeMs];
}
