import type { Consumer, CountingSetup } from '../consumer.js';
import type * as Table from './junction-table.js';

export function junctionConsumer({
  run,
  options: { junctions, byReadGroup = false, genome },
  reference,
}: CountingSetup): Consumer<Table.NativeJunctions> | undefined {
  if (!junctions) return undefined;
  const files: Table.FileJunctions[] = [];
  return {
    name: 'junctions',
    optionsFor: () => ({ byReadGroup }),
    accept(result, { file, contigNames }, { columns }) {
      files[file] = { contigNames, result, columnCount: columns };
    },
    finish() {
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- keeps start-up short
      const { tabulateJunctions } = require('./junction-table.js') as typeof Table;
      return tabulateJunctions(files, reference.annotation, genome, run.signal);
    },
  };
}
