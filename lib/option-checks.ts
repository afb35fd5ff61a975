import { TallyseqError } from './errors.js';
import type { Declarations, OptionDeclaration, OptionsOf } from './option-kinds.js';

export function invalidOption(message: string): TallyseqError {
  return new TallyseqError('INVALID_OPTION', message);
}

/** The flag's first spelling, without its argument: `-Q`. */
export function bareFlag({ flag }: OptionDeclaration): string {
  return flag.split(/[ ,]/)[0];
}

/** Names an option for users of both the command line and the library: `-Q (minMappingQuality)`. */
export function describeOption(name: string, declaration: OptionDeclaration): string {
  const flag = bareFlag(declaration);
  return flag === `--${name}` || flag === name ? flag : `${flag} (${name})`;
}

function show(value: unknown): string {
  if (typeof value === 'string') return `'${value}'`;
  return value instanceof Object && !Array.isArray(value) ? 'an object' : String(value);
}

/** Those of the options that are given, and that belong to this table. */
export function pickOptions<Table extends Declarations>(
  options: object,
  declarations: Table,
): OptionsOf<Table> {
  const given = Object.entries(options).filter(
    ([name, value]) => Object.hasOwn(declarations, name) && value !== undefined,
  );
  return Object.fromEntries(given) as OptionsOf<Table>;
}

/**
 * Checks each option against its declaration. An unknown one is refused too, since a misspelt
 * option would otherwise change the result without a word. `undeclared` are checked by the caller.
 */
export function checkDeclaredOptions(
  options: unknown,
  declarations: Declarations,
  undeclared: readonly string[] = [],
): void {
  if (typeof options !== 'object' || options === null) {
    throw invalidOption(`The options must be an object, not ${show(options)}.`);
  }
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || undeclared.includes(name)) continue;
    if (!Object.hasOwn(declarations, name)) {
      const known = [...undeclared, ...Object.keys(declarations)].join(', ');
      throw invalidOption(`There is no option '${name}' here. The options are: ${known}.`);
    }
    const declaration = declarations[name];
    if (!declaration.kind.accepts(value)) {
      const { expected } = declaration.kind;
      throw invalidOption(
        `${describeOption(name, declaration)} must be ${expected}, not ${show(value)}.`,
      );
    }
  }
}
