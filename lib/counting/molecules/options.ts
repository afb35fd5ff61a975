import { invalidOption } from '../../errors.js';
import { bareFlag, refuseWithout } from '../../option-checks.js';
import { inGroup, kindOf, oneOf, type OptionsOf, text } from '../../option-kinds.js';
import { rolesKind } from '../../tables/choose-columns.js';

const GROUP = 'UMIs and barcodes';

function textLike(expected: string, pattern: RegExp): typeof text {
  return kindOf(expected, (value) => text.accepts(value) && pattern.test(value), text.parse);
}

const tag = textLike("the two characters of a tag's name, such as UB or CB", /^[a-z][a-z\d]$/i);
const separator = textLike(
  'the sign that stands before it in the name, such as _ or :',
  /^[!-/:-@[-`{-~]+$/,
);

export const UMI_OPTIONS = inGroup(GROUP, {
  umiTag: {
    flag: '--umi-tag <tag>',
    kind: tag,
    help: 'Count molecules rather than reads, by the UMI in this tag, such as UB or RX.',
  },
  umiFromName: {
    flag: '--umi-from-name <separator>',
    kind: separator,
    help: "Likewise, by the UMI that ends each read's name: _ for UMI-tools, : for fastp and Illumina.",
  },
  umiMethod: {
    flag: '--umi-method <method>',
    kind: oneOf(['directional', 'exact']),
    help: 'directional takes a rare UMI for an error of a similar one; exact counts every UMI. Default: directional.',
  },
});

export const CELL_OPTIONS = inGroup(GROUP, {
  cellTag: {
    flag: '--cell-tag <tag>',
    kind: tag,
    help: 'Split the counts by the barcode in this tag, such as CB. OUTPUT is then a folder for a sparse matrix.',
  },
  cellFromName: {
    flag: '--cell-from-name <separator>',
    kind: separator,
    help: "Likewise, by the barcode in each read's name, which comes last but for any UMI.",
  },
  barcodes: {
    flag: '--barcodes <file>',
    kind: text,
    help: 'Keep only the barcodes in this list. A column of names gives each its sample.',
  },
  barcodesRoles: {
    flag: '--barcodes-roles <role=column,...>',
    kind: rolesKind(['barcode', 'name']),
    help: 'The columns of --barcodes, by heading or number, as in barcode=3,name=Sample.',
  },
});

type Options = OptionsOf<typeof UMI_OPTIONS & typeof CELL_OPTIONS>;

export function hasUmis({ umiTag, umiFromName }: Options): boolean {
  return (umiTag ?? umiFromName) !== undefined;
}

export function hasCells({ cellTag, cellFromName }: Options): boolean {
  return (cellTag ?? cellFromName) !== undefined;
}

/** `undefined` if reads are counted. */
export function umiMethodOf(options: Options): Options['umiMethod'] {
  return hasUmis(options) ? (options.umiMethod ?? 'directional') : undefined;
}

export function checkLabelOptions(options: Options & { readonly byReadGroup?: boolean }): void {
  const all = { ...UMI_OPTIONS, ...CELL_OPTIONS };
  const { umiMethod, barcodes, barcodesRoles } = all;
  for (const pair of [
    ['umiTag', 'umiFromName'],
    ['cellTag', 'cellFromName'],
  ] as const) {
    if (pair.some((name) => options[name] === undefined)) continue;
    const flags = pair.map((name) => bareFlag(all[name])).join(' and ');
    throw invalidOption(`${flags} exclude each other. Give only one.`);
  }
  if (!hasUmis(options)) refuseWithout(options, '--umi-tag or --umi-from-name', { umiMethod });
  if (!hasCells(options)) refuseWithout(options, '--cell-tag or --cell-from-name', { barcodes });
  if (options.barcodes === undefined) refuseWithout(options, '--barcodes', { barcodesRoles });
  if (options.umiTag !== undefined && options.umiTag === options.cellTag) {
    throw invalidOption(
      `--umi-tag and --cell-tag both name ${options.umiTag}. Give each its own tag.`,
    );
  }
  if (options.byReadGroup && hasCells(options)) {
    throw invalidOption('A column is either a barcode or a read group. Leave out --byReadGroup.');
  }
}
