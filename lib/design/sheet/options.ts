import { READ_COUNTS_OPTIONS } from '../../matrix/import/options.js';
import {
  type Declarations,
  inGroup,
  onOff,
  type OptionsOf,
  SIGNAL_OPTION,
  text,
} from '../../option-kinds.js';
import { SAMPLES_GROUP } from '../options.js';

/** `encoding` and `decimal` are shared with the counts, so a command has each flag once. */
export const READ_SHEET_OPTIONS = {
  worksheet: {
    flag: '--samples-worksheet <name>',
    kind: READ_COUNTS_OPTIONS.worksheet.kind,
    group: SAMPLES_GROUP,
    help: 'The worksheet of an xlsx sample sheet, by name or number. Default: the first.',
  },
  encoding: READ_COUNTS_OPTIONS.encoding,
  decimal: READ_COUNTS_OPTIONS.decimal,
} satisfies Declarations;

export const FILE_OPTION = inGroup(SAMPLES_GROUP, {
  fileColumn: {
    flag: '--file-column <name>',
    kind: text,
    help: 'The column of the sample sheet that holds the paths of the alignments. Default: file or the like.',
  },
});

export const LIST_OPTIONS = inGroup(SAMPLES_GROUP, {
  sampleColumn: {
    flag: '--sample-column <name>',
    kind: text,
    help: "The column of the sample sheet that holds the samples' names. Default: found by matching.",
  },
});

export const ATTACH_OPTIONS = {
  ...LIST_OPTIONS,
  onlyListed: {
    flag: '--only-listed',
    kind: onOff,
    group: SAMPLES_GROUP,
    help: 'Leave out the columns of counts that the sample sheet does not list.',
  },
  collapseBy: {
    flag: '--collapse-by <column>',
    kind: text,
    group: SAMPLES_GROUP,
    help: 'Add up the columns of counts, such as lanes, that share a value in this column of the sheet.',
  },
} satisfies Declarations;

export type ReadSampleSheetOptions = OptionsOf<
  typeof READ_SHEET_OPTIONS & typeof FILE_OPTION & typeof SIGNAL_OPTION
>;
export type ListSamplesOptions = OptionsOf<typeof LIST_OPTIONS>;
export type AttachSamplesOptions = OptionsOf<typeof ATTACH_OPTIONS>;
