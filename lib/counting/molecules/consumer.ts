import type { Consumer, CountingSetup } from '../consumer.js';
import type * as Molecules from './molecule-counting.js';
import { hasCells, hasUmis } from './options.js';

export function moleculeConsumer(setup: CountingSetup): Consumer | undefined {
  if (!hasUmis(setup.options) && !hasCells(setup.options)) return undefined;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- keeps start-up short
  return new (require('./molecule-counting.js') as typeof Molecules).MoleculeCounting(setup);
}
