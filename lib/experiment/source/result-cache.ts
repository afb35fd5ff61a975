import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';

import { AtomicOutputs } from '../../io/atomic-outputs.js';
import { unreadable } from '../../io/input-file.js';
import { cannotWrite } from '../../io/paths.js';

const DIGEST_BYTES = 32;

function digestOf(content: string | Uint8Array): Buffer {
  return createHash('sha256').update(content).digest();
}

/**
 * Changes whenever the file does. Unlike the time of modification, that of the last change cannot
 * be set back by a copying tool.
 */
export function fingerprint(path: string): string {
  try {
    const { size, mtimeNs, ctimeNs } = statSync(path, { bigint: true });
    return [realpathSync(path), size, mtimeNs, ctimeNs].join('\0');
  } catch (error) {
    throw unreadable(path, error);
  }
}

/**
 * Keeps what was computed, under a key of all that it depends on. It is safe to delete: an entry
 * that is missing, damaged or of another installation is computed again.
 */
export class ResultCache {
  /** Another build of this program may count differently, even under the same version number. */
  private readonly program = fingerprint(__filename);

  constructor(private readonly folder: string) {}

  get(key: unknown): unknown {
    try {
      const bytes = readFileSync(this.pathOf(key));
      const content = bytes.subarray(DIGEST_BYTES);
      const isIntact = digestOf(content).equals(bytes.subarray(0, DIGEST_BYTES));
      return isIntact ? deserialize(content) : undefined;
    } catch {
      return undefined;
    }
  }

  async set(key: unknown, value: unknown): Promise<void> {
    const content = serialize(value);
    await AtomicOutputs.run({}, (outputs) =>
      outputs.write(this.fileFor(key), [digestOf(content), content]),
    );
  }

  /** Where to keep an entry that checks itself. The folder exists, and the file may. */
  fileFor(key: unknown): string {
    try {
      mkdirSync(this.folder, { recursive: true });
    } catch (error) {
      throw cannotWrite(this.folder, error);
    }
    return this.pathOf(key);
  }

  private pathOf(key: unknown): string {
    return join(this.folder, digestOf(JSON.stringify([this.program, key])).toString('hex'));
  }
}
