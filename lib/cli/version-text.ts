import { loadAddon } from '../load-addon.js';
import { version } from '../version.js';

function libraries(): string {
  try {
    return (loadAddon() as { libraries: string }).libraries;
  } catch (error) {
    return (error as Error).message;
  }
}

/** What --version prints. Commander wants it before it parses the words. */
export function versionText(words: readonly string[], remark = ''): string {
  const line = `tallyseq v${version}${remark}`;
  const isVerbose =
    words.includes('--verbose') && ['-v', '--version'].some((flag) => words.includes(flag));
  return isVerbose ? `${line}\nNode.js ${process.versions.node}\n${libraries()}` : line;
}

export const VERSION_HELP =
  'Print the version; with --verbose, those of htslib and libdeflate too.';
