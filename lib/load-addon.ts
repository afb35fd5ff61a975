import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { TallyseqError } from './errors.js';
import { PACKAGE_ROOT } from './package-root.js';

const PLATFORM = `${process.platform}-${process.arch}`;

let addon: unknown;

/** Loads the native addon on first use, so that everything but counting works without it. */
export function loadAddon(): unknown {
  if (addon !== undefined) return addon;
  const file = join(PACKAGE_ROOT, 'prebuilds', PLATFORM, 'tallyseq.node');
  try {
    // Unlike require, this skips module resolution, and bundlers leave it alone.
    const module = { exports: {} };
    process.dlopen(module, file);
    addon = module.exports;
    return addon;
  } catch (cause) {
    const problem = existsSync(file)
      ? `does not load on this machine (${cause instanceof Error ? cause.message : String(cause)})`
      : `has not been built for ${PLATFORM}`;
    throw new TallyseqError(
      'ADDON_UNAVAILABLE',
      `The native addon that counts reads ${problem}. Build it from source with: ` +
        `node "${join(PACKAGE_ROOT, 'native/scripts/install.js')}" ` +
        '(this needs a C++17 compiler, make and Python 3, and names anything else that is missing).',
      { cause },
    );
  }
}
