// Picard's files of metrics: a table, and perhaps a histogram.
import { multiqcLabel } from '../counting/labels.js';
import { version } from '../version.js';

/** Text is the user's. NaN is a figure that cannot be computed, and undefined one that does not apply. */
type Cell = string | number | undefined;
type Row = Readonly<Record<string, Cell>>;

export interface MetricsFile {
  /** The Picard program that writes this format, and the Java class that it names in it. */
  readonly program: string;
  readonly className: string;
  readonly rows: readonly Row[];
  readonly histogram?: readonly Row[];
}

/** The columns of a file that is not divided by sample, library or read group. */
export const ALL_READS = { SAMPLE: undefined, LIBRARY: undefined, READ_GROUP: undefined };

function cellText(cell: Cell = ''): string {
  if (typeof cell === 'string') return multiqcLabel(cell);
  return Number.isNaN(cell) ? '?' : String(Number(cell.toFixed(6)));
}

function tableLines(rows: readonly Row[]): string[] {
  return [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(cellText))].map(
    (cells) => cells.join('\t'),
  );
}

/** MultiQC takes the sample's name from the word after INPUT, on a line that names the program. */
export function metricsText(
  name: string,
  { program, className, rows, histogram = [] }: MetricsFile,
): string {
  const lines = [
    '## htsjdk.samtools.metrics.StringHeader',
    `# Written by tallyseq v${version}, in the format of ${program}, for INPUT=${name.replace(/\s/g, '_')}`,
    '',
    `## METRICS CLASS\t${className}`,
    ...tableLines(rows),
    '',
    ...(histogram.length > 0
      ? ['## HISTOGRAM\tjava.lang.Integer', ...tableLines(histogram), '']
      : []),
  ];
  return `${lines.join('\n')}\n`;
}
