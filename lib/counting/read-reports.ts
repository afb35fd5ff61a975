import { basename, join } from 'node:path';

import { STANDARD_STREAM } from '../io/paths.js';
import type { CountingOptions } from './options.js';

const ENDINGS = { CORE: '', SAM: '.sam', BAM: '.bam' } as const;

/** What featureCounts calls standard input in its table. */
export function nameOfFile(file: string): string {
  return file === STANDARD_STREAM ? 'STDIN' : file;
}

/**
 * Where `-R` writes for each file. Aligners often give every sample's file the same name, and
 * featureCounts then keeps only the last report; here such names get the file's number in front.
 */
export function readReportPaths(
  files: readonly string[],
  { readReport, readReportDir = '.' }: CountingOptions,
): string[] | undefined {
  if (!readReport) return undefined;
  const names = files.map((file) => basename(nameOfFile(file)));
  return names.map((name, at) => {
    const isUnique = names.indexOf(name) === names.lastIndexOf(name);
    const stem = isUnique ? name : `${at + 1}.${name}`;
    return join(readReportDir, `${stem}.featureCounts${ENDINGS[readReport]}`);
  });
}
