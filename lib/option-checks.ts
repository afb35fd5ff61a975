import { invalidOption } from './errors.js';
import type { Declarations, OptionDeclaration, OptionsOf, OptionTable } from './option-kinds.js';
import { listed } from './wording.js';

/** The flag's first spelling, without its argument: `-Q`. */
export function bareFlag({ flag }: OptionDeclaration): string {
  return flag.split(/[ ,]/)[0];
}

/** Names an option for users of both the command line and the library: `-Q (minMappingQuality)`. */
export function describeOption(name: string, declaration: OptionTable[string]): string {
  const flag = 'flag' in declaration ? bareFlag(declaration) : name;
  return flag === `--${name}` || flag === name ? flag : `${flag} (${name})`;
}

function show(value: unknown): string {
  if (typeof value === 'string') return `'${value}'`;
  return value instanceof Object && !Array.isArray(value) ? 'an object' : String(value);
}

/** Those of the options that are given, and that belong to this table. */
export function pickOptions<Table extends OptionTable>(
  options: object,
  declarations: Table,
): OptionsOf<Table> {
  const given = Object.entries(options).filter(
    ([name, value]) => Object.hasOwn(declarations, name) && value !== undefined,
  );
  return Object.fromEntries(given) as OptionsOf<Table>;
}

/** Lists and small records are the caller's to change. Matrices, designs and the like never change. */
function copyOf(value: unknown): unknown {
  if (Array.isArray(value)) return Object.assign([], value);
  if (ArrayBuffer.isView(value)) return (value as Float64Array).slice();
  const isRecord =
    value?.constructor === Object && !Object.values(value).some((each) => each instanceof Object);
  return isRecord ? { ...value } : value;
}

/**
 * Checks each option against its declaration. An unknown one is refused too, since a misspelt
 * option would otherwise change the result without a word.
 * An asynchronous function works on the copy that this returns, which its caller cannot change.
 */
export function checkDeclaredOptions<Options>(options: Options, table: OptionTable): Options {
  if (typeof options !== 'object' || options === null) {
    throw invalidOption(`The options must be an object, not ${show(options)}.`);
  }
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!Object.hasOwn(table, name)) {
      const known = Object.keys(table).join(', ');
      throw invalidOption(`There is no option '${name}' here. The options are: ${known}.`);
    }
    const entry = table[name];
    const kind = 'kind' in entry ? entry.kind : entry;
    if (kind.accepts(value)) continue;
    throw invalidOption(
      `${describeOption(name, entry)} must be ${kind.expected}, not ${show(value)}.`,
    );
  }
  return Object.fromEntries(given.map(([name, value]) => [name, copyOf(value)])) as Options;
}

/** An option that would do nothing is refused, since the user expects it to do something. */
export function refuseWithout(options: object, needed: string, dependent: Declarations): void {
  const given = Object.keys(pickOptions(options, dependent)).at(0);
  if (given) throw invalidOption(`${bareFlag(dependent[given])} needs ${needed}.`);
}

/** Likewise for an option of other methods. A flag that is off, as by `--no-robust`, asks for nothing. */
export function refuseIdle(options: object, table: OptionTable, method: string): void {
  for (const [name, value] of Object.entries(pickOptions(options, table))) {
    const entry = table[name];
    const { methods } = entry;
    if (!methods || methods.includes(method) || ('flag' in entry && value === false)) continue;
    throw invalidOption(
      `${describeOption(name, entry)} is for ${listed(methods)}, and means nothing to ${method}. ` +
        'Leave it out, or choose another method.',
    );
  }
}
