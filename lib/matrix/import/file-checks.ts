// Checks of the files as a set, and of the options that concern only some kinds.
import { invalidOption, type Warning } from '../../errors.js';
import { someNames } from '../../wording.js';
import { namesProgram } from './column-plan.js';
import type { CountFile } from './count-file.js';
import type { ReadCountsOptions } from './options.js';

function checkNamedColumns(
  files: readonly CountFile[],
  flag: string,
  names: readonly string[] = [],
): void {
  const absent = names.filter((name) => !files.some(({ headings }) => headings.includes(name)));
  if (absent.length === 0) return;
  throw invalidOption(
    `${flag} names ${someNames(absent)}, but no file has such a column. ` +
      `${files[0].file} has ${someNames(files[0].headings.filter(Boolean), 10) || 'no header'}.`,
  );
}

export function checkFilesTogether(
  files: readonly CountFile[],
  options: ReadCountsOptions,
  warnings: Warning[],
): void {
  checkNamedColumns(files, '--annotation-columns', options.annotationColumns);
  checkNamedColumns(files, '--count-columns', options.countColumns);
  const warn = (code: string, message: string): void => {
    warnings.push({ code, level: 'warning', message });
  };
  const [first] = files;
  const programs = files.filter(({ kind }) => namesProgram(kind));
  const otherKind = programs.find(({ kind }) => kind !== programs[0].kind);
  if (otherKind) {
    warn(
      'KINDS_DIFFER',
      `${programs[0].file} is from ${programs[0].kind} and ${otherKind.file} from ${otherKind.kind}. ` +
        'Programs count differently, and that will look like a difference between the samples.',
    );
  }
  const other = files.find(({ block }) => !block.averageLengths !== !first.block.averageLengths);
  if (other) {
    warn(
      'AVERAGE_LENGTHS_DROPPED',
      `Only one of ${first.file} and ${other.file} has average lengths, so none are kept.`,
    );
  }
  const stranded = files.filter(({ strand }) => strand !== undefined);
  const otherStrand = stranded.find(({ strand }) => strand !== stranded[0].strand);
  if (otherStrand) {
    warn(
      'STAR_STRANDS_DIFFER',
      `${stranded[0].file} and ${otherStrand.file} differ in strandedness, and each was read by its own. ` +
        'Account for the protocol in the design, or give --strand for all.',
    );
  }
  if (stranded.length === 0 && (options.strand ?? 'auto') !== 'auto') {
    warn(
      'STRAND_OPTION_UNUSED',
      "--strand chooses among STAR's columns, and no file is STAR's, so it was not used.",
    );
  }
}
