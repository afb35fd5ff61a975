// A function that stands for a command takes each option under its flag's name in camel case. Where
// the rest of the library has another name for the option, that works too.
import type { DeChoices } from '../de/options.js';
import type { DesignOptions } from '../design/options.js';
import { invalidOption } from '../errors.js';
import { checkDeclaredOptions } from '../option-checks.js';
import type { OptionTable } from '../option-kinds.js';

export interface FlagNames {
  /** The same as `referenceLevels`. */
  readonly reference?: DesignOptions['referenceLevels'];
  /** The same as `adjustment`. */
  readonly adjust?: DeChoices['adjustment'];
  /** The same as `ontology`. */
  readonly obo?: string;
}

function flagName(entry: OptionTable[string]): string | undefined {
  const words = 'flag' in entry ? /--([\w-]+)/.exec(entry.flag)?.[1] : undefined;
  return words?.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** Gives a checked copy of the options, under the table's names. */
export function checkCommandOptions<Options>(given: Options, table: OptionTable): Options {
  const renamed = Object.keys(table).flatMap((name) => {
    const other = flagName(table[name]) ?? name;
    return other in table ? [] : [{ name, other }];
  });
  const others = Object.fromEntries(renamed.map(({ name, other }) => [other, table[name]]));
  const options = checkDeclaredOptions(given, { ...table, ...others }) as Record<string, unknown>;
  const entries = Object.entries(options).map(([key, value]) => {
    const name = renamed.find(({ other }) => other === key)?.name ?? key;
    if (name === key || !(name in options)) return [name, value] as const;
    throw invalidOption(`${key} and ${name} are the same option. Give one.`);
  });
  return Object.fromEntries(entries) as Options;
}
