import { invalidOption } from '../errors.js';
import {
  inGroup,
  kindOf,
  oneOf,
  onlyOnce,
  type OptionsOf,
  repeated,
  text,
  textList,
} from '../option-kinds.js';

type ReferenceLevels = Readonly<Record<string, string | number>>;

function addReference(argument: string, earlier: unknown = {}): unknown {
  if (typeof earlier === 'string') return earlier;
  const [, factor, level] = /^\s*([^=]*[^=\s])\s*=\s*(.*\S)\s*$/.exec(argument) ?? [];
  if (!factor) return argument;
  const levels = earlier as ReferenceLevels;
  if (Object.hasOwn(levels, factor) && levels[factor] !== level) {
    throw invalidOption(
      `--reference gives ${factor} two levels, '${levels[factor]}' and '${level}'. Give one.`,
    );
  }
  return { ...levels, [factor]: level };
}

const levelByFactor = kindOf<ReferenceLevels>(
  "a level by factor: condition=control on the command line, {condition: 'control'} in the library",
  (value) =>
    Object.prototype.toString.call(value) === '[object Object]' &&
    Object.values(value as object).every((level) => text.accepts(level) || Number.isFinite(level)),
  addReference,
);

export const SAMPLES_GROUP = 'Samples and design';

export const DESIGN_OPTIONS = inGroup(SAMPLES_GROUP, {
  block: {
    flag: '--block <column>',
    kind: onlyOnce('--block', 'Name the column whose samples are most alike, such as the donor.'),
    help: 'A column such as donor, whose samples are correlated: (1 | donor) in the design. Fitted by voom.',
  },
  referenceLevels: {
    flag: '--reference <factor=level>',
    kind: levelByFactor,
    help: 'The level that the others are compared with. Repeatable. Default: the first alphabetically.',
  },
  factors: {
    flag: '--factors <columns>',
    kind: repeated(text, textList.parse),
    help: 'Columns of numbers that name groups, such as batches, separated by commas.',
  },
  levelCase: {
    flag: '--level-case <merge|keep>',
    kind: oneOf(['merge', 'keep']),
    help: 'Whether levels that differ only in case are one. Default: merge a typo in one sample, else ask.',
  },
  independent: {
    flag: '--independent <columns>',
    kind: repeated(text, textList.parse),
    help: 'Columns such as donor or sample whose values repeat, though the rows are independent replicates.',
  },
});

export type DesignOptions = OptionsOf<typeof DESIGN_OPTIONS>;
