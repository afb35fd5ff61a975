import type { TextOptions } from '../../io/text-encoding.js';
import { READ_COUNTS_OPTIONS } from '../../matrix/import/options.js';
import { type Declarations, onOff, text } from '../../option-kinds.js';
import { SAMPLES_GROUP } from '../options.js';

export interface ReadSampleSheetOptions extends TextOptions {
  /** Of a workbook: a worksheet's name, or its number from 1. The default is the first with cells. */
  readonly worksheet?: string | number;
  /** Settles what `1,234` and `1.234` mean, where the other cells do not show it. */
  readonly decimal?: 'point' | 'comma';
}

export interface ListSamplesOptions {
  /** The column that holds the samples' names. By default it is found. */
  readonly sampleColumn?: string;
}

export interface AttachSamplesOptions extends ListSamplesOptions {
  /** Leave out the matrix's samples that the sheet does not list, which are otherwise an error. */
  readonly onlyListed?: boolean;
}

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

export const LIST_OPTIONS = {
  sampleColumn: {
    flag: '--sample-column <name>',
    kind: text,
    group: SAMPLES_GROUP,
    help: "The column of the sample sheet that holds the samples' names. Default: found by matching.",
  },
} satisfies Declarations;

export const ATTACH_OPTIONS = {
  ...LIST_OPTIONS,
  onlyListed: {
    flag: '--only-listed',
    kind: onOff,
    group: SAMPLES_GROUP,
    help: 'Leave out the columns of counts that the sample sheet does not list.',
  },
} satisfies Declarations;
