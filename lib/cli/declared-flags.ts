import { type Command, Option } from 'commander';

import { bareFlag, checkDeclaredOptions, pickOptions } from '../option-checks.js';
import type { Declarations, OptionsOf } from '../option-kinds.js';

/** A flag whose value goes by the library's name for the option. */
class DeclaredFlag extends Option {
  constructor(
    private readonly optionName: string,
    flags: string,
    description: string,
  ) {
    super(flags, description);
  }

  override attributeName(): string {
    return this.optionName;
  }
}

export function addDeclaredFlags(command: Command, declarations: Declarations): Command {
  for (const [name, declaration] of Object.entries(declarations)) {
    const { flag, kind, group, help, negation } = declaration;
    const option = new DeclaredFlag(name, flag, help).helpGroup(`${group}:`);
    command.addOption(kind.parse ? option.argParser(kind.parse) : option);
    if (negation === undefined) continue;
    const negated = bareFlag(declaration).replace('--', '--no-');
    command.addOption(new DeclaredFlag(name, negated, negation).helpGroup(`${group}:`));
  }
  return command;
}

/** The values that the command was given for these declarations, checked. */
export function declaredValues<Table extends Declarations>(
  command: Command,
  declarations: Table,
): OptionsOf<Table> {
  return checkDeclaredOptions(pickOptions(command.opts(), declarations), declarations);
}
