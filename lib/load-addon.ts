import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { TallyseqError } from './errors.js';
import { quoteShellWords } from './shell-words.js';
import { PACKAGE_ROOT } from './package-root.js';

const PLATFORM = `${process.platform}-${process.arch}`;

let addon: unknown;

function problemOf(file: string, cause: unknown): string {
  if (!existsSync(file)) return `has not been built for ${PLATFORM}`;
  const said = cause instanceof Error ? cause.message : String(cause);
  const glibc = /GLIBC_([\d.]+)' not found/.exec(said)?.[1];
  return glibc
    ? `was built for glibc ${glibc} or later, and this system's is older`
    : `does not load on this machine (${said})`;
}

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
    const command = quoteShellWords(['node', join(PACKAGE_ROOT, 'native/scripts/install.js')]);
    throw new TallyseqError(
      'ADDON_UNAVAILABLE',
      `The native addon that counts reads ${problemOf(file, cause)}. This builds it for this ` +
        `machine, or names the tools to install first: ${command}`,
      { cause },
    );
  }
}
