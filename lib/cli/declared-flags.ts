import { type Command, Option } from 'commander';

import { checkDeclaredOptions } from '../option-checks.js';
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

export function addDeclaredFlags(command: Command, declarations: Declarations): void {
  for (const [name, { flag, kind, group, help }] of Object.entries(declarations)) {
    const option = new DeclaredFlag(name, flag, help).helpGroup(`${group}:`);
    command.addOption(kind.parse ? option.argParser(kind.parse) : option);
  }
}

/** The values that the command was given for these declarations, checked. */
export function declaredValues<Table extends Declarations>(
  command: Command,
  declarations: Table,
): OptionsOf<Table> {
  const given = Object.entries(command.opts()).filter(([name]) => name in declarations);
  const values = Object.fromEntries(given);
  checkDeclaredOptions(values, declarations);
  return values as OptionsOf<Table>;
}
