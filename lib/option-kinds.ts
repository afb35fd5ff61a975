import { invalidOption } from './errors.js';

/** A set of values that an option may take, in the library and on the command line. */
export interface Kind<Value> {
  /** Completes "must be". */
  readonly expected: string;
  readonly accepts: (value: unknown) => value is Value;
  /**
   * Turns a command-line argument into a value for `accepts` to judge. A switch has none.
   * `earlier` is what it returned for the same flag before, if the flag is repeated.
   */
  readonly parse?: (text: string, earlier?: unknown) => unknown;
}

interface Scope {
  /** The methods that have a use for the option, if not all. */
  readonly methods?: readonly string[];
}

export interface OptionDeclaration<Value = unknown> extends Scope {
  /** As in the help, with any argument: `-Q <quality>`. */
  readonly flag: string;
  readonly kind: Kind<Value>;
  readonly group: string;
  readonly help: string;
  /** The help of `--no-FLAG`, for a switch that may be on by default. */
  readonly negation?: string;
}

/** Options that have flags. */
export type Declarations = Readonly<Record<string, OptionDeclaration>>;

/** An option that only the library has is declared by its kind alone. */
export type OptionTable = Readonly<Record<string, OptionDeclaration | (Kind<unknown> & Scope)>>;

type ValueOf<Entry> = Entry extends Kind<infer Value> | { kind: Kind<infer Value> } ? Value : never;

/** The options object that a table describes. */
export type OptionsOf<Table extends OptionTable> = {
  readonly [Name in keyof Table]?: ValueOf<Table[Name]>;
};

/** Options that stand under one heading of the help. */
export function inGroup<Table extends Readonly<Record<string, Omit<OptionDeclaration, 'group'>>>>(
  group: string,
  table: Table,
): { [Name in keyof Table]: Table[Name] & { readonly group: string } } {
  const entries = Object.entries(table).map(([name, entry]) => [name, { ...entry, group }]);
  return Object.fromEntries(entries) as ReturnType<typeof inGroup<Table>>;
}

export function without<Table extends object, Name extends keyof Table & string>(
  table: Table,
  names: readonly Name[],
): Omit<Table, Name> {
  const kept = Object.entries(table).filter(([name]) => !names.includes(name as Name));
  return Object.fromEntries(kept) as Omit<Table, Name>;
}

export function kindOf<Value>(
  expected: string,
  accepts: (value: unknown) => boolean,
  parse?: Kind<Value>['parse'],
): Kind<Value> {
  return { expected, accepts: (value): value is Value => accepts(value), parse };
}

/** For a value that the function judges where it uses it, such as against the matrix. */
export function checkedOnUse<Value>(): Kind<Value> {
  return kindOf('', () => true);
}

export const SIGNAL_OPTION = {
  /** Stops the work, which then rejects with the code `ABORTED`. */
  signal: kindOf<AbortSignal>(
    "an AbortSignal, such as an AbortController's signal",
    (value) => value === null || (value instanceof Object && 'addEventListener' in value),
  ),
};

export function progressCallback<Callback extends (progress: never) => void>(): Kind<Callback> {
  return kindOf('a function', (value) => typeof value === 'function');
}

/** Leaves other text as it is, so that the message can show it. */
function parseDecimal(text: string): unknown {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : text;
}

function isText(value: unknown): boolean {
  return typeof value === 'string' && value !== '' && !value.includes('\0');
}

export const onOff = kindOf<boolean>('true or false', (value) => typeof value === 'boolean');

export const text = kindOf<string>('text that is not empty', isText, (argument) => argument);

/** Text for a flag that users would expect to add up, where the last one winning would mislead. */
export function onlyOnce(flag: string, remedy: string): Kind<string> {
  return kindOf(text.expected, isText, (argument, earlier) => {
    if (earlier === undefined) return argument;
    throw invalidOption(`${flag} can be given only once. ${remedy}`);
  });
}

export const textList = kindOf<readonly string[]>(
  'a list of names, none of them empty',
  (value) => Array.isArray(value) && value.every(isText),
  (argument) => argument.replace(/,$/, '').split(','),
);

/** A list, to which each use of the flag adds an item, or several if `parse` gives a list. */
export function repeated<Value>(
  item: Kind<Value>,
  parse: ((text: string) => unknown) | undefined = item.parse,
): Kind<readonly Value[]> {
  return kindOf(
    `a list, each item being ${item.expected}`,
    (value) => Array.isArray(value) && value.every((each) => item.accepts(each)),
    (argument, earlier = []) => (earlier as unknown[]).concat(parse?.(argument)),
  );
}

export function wholeNumber(least: number, most = 2 ** 31 - 1): Kind<number> {
  return numberThat(
    `a whole number from ${least} to ${most}`,
    (value) => Number.isInteger(value) && value >= least && value <= most,
  );
}

/** On the command line, case does not matter and `synonyms` (in lower case) are understood. */
export function oneOf<const Value extends string | number>(
  values: readonly Value[],
  synonyms: Readonly<Record<string, NoInfer<Value>>> = {},
): Kind<Value> {
  const spellings = new Map<string, Value>([
    ...values.map((value) => [String(value).toLowerCase(), value] as const),
    ...Object.entries(synonyms),
  ]);
  return kindOf(
    `${values.slice(0, -1).join(', ')} or ${String(values.at(-1))}`,
    (value) => values.includes(value as Value),
    (argument) => spellings.get(argument.toLowerCase()) ?? argument,
  );
}

/** A number of bytes. On the command line it has a unit, and without one it means mebibytes. */
export const byteSize = kindOf<number>(
  'at least 1 MiB: bytes in the library, a size such as 500M or 2G on the command line',
  (value) => typeof value === 'number' && value >= 2 ** 20 && value <= Number.MAX_SAFE_INTEGER,
  (argument) => {
    const [, amount, unit] = /^(\d+(?:\.\d+)?) ?(?:([kmgt])(?:i?b)?)?$/i.exec(argument) ?? [];
    if (!amount) return argument;
    return Math.round(Number(amount) * 1024 ** (1 + 'kmgt'.indexOf((unit || 'm').toLowerCase())));
  },
);

export function numberThat(expected: string, holds: (value: number) => boolean): Kind<number> {
  return kindOf(expected, (value) => typeof value === 'number' && holds(value), parseDecimal);
}

export const fraction = numberThat('a number from 0 to 1', (value) => value >= 0 && value <= 1);
export const probability = numberThat(
  'a number between 0 and 1',
  (value) => value > 0 && value < 1,
);
export const positive = numberThat('a positive number', (value) => value > 0 && value < Infinity);

export function numberBetween(least: number, most = Infinity): Kind<number> {
  return numberThat(
    most === Infinity ? `a number from ${least}` : `a number from ${least} to ${most}`,
    (value) => value >= least && value <= most && value < Infinity,
  );
}
