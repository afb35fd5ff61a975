// The benchmark's results as text.
import type { Cost } from './measure.js';
import type { CaseResult } from './run-case.js';
import { type Verdict, projectSpeedUp } from './targets.js';

export interface Report {
  /** Hardware, versions and inputs, by label. */
  readonly setting: Readonly<Record<string, string>>;
  readonly results: readonly CaseResult[];
  readonly verdicts: readonly Verdict[];
}

const PROJECTED_CORES = [16, 64];

/** A Markdown table, which reads well in a terminal too. Only the first column is left-aligned. */
export function formatTable(
  header: readonly string[],
  rows: readonly (readonly string[])[],
): string {
  const widths = header.map((title, column) =>
    Math.max(3, title.length, ...rows.map((row) => row[column].length)),
  );
  const rule = widths.map((width, column) => '-'.repeat(width - 1) + (column > 0 ? ':' : '-'));
  const pad = (cell: string, column: number): string =>
    column > 0 ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return [header, rule, ...rows].map((row) => `| ${row.map(pad).join(' | ')} |`).join('\n');
}

export function formatSeconds(seconds: number): string {
  return seconds.toFixed(seconds < 1 ? 3 : 2);
}

export function costCells({ wallSeconds, cpuSeconds, peakBytes }: Cost): string[] {
  return [formatSeconds(wallSeconds), formatSeconds(cpuSeconds), (peakBytes / 1e6).toFixed(0)];
}

function formatResults(results: readonly CaseResult[]): string {
  if (results.length === 0) return '';
  const header = [
    'Case',
    '-T',
    'Wall s',
    'CPU s',
    'MB',
    'Peer wall s',
    'CPU s',
    'MB',
    'Ratio',
    'Floor s',
    'CPU/floor',
  ];
  const rows = results.map(({ name, threads, ratio, median: { tallyseq, peer, floor } }) => [
    name,
    String(threads),
    ...costCells(tallyseq),
    ...costCells(peer),
    `${ratio.toFixed(2)}x`,
    floor ? formatSeconds(floor.cpuSeconds) : '',
    floor ? `${(tallyseq.cpuSeconds / floor.cpuSeconds).toFixed(2)}x` : '',
  ]);
  return (
    `${formatTable(header, rows)}\n\n` +
    'Medians of whole processes, whose outputs were equal. The floor is the CPU time of\n' +
    'decompression alone (for CRAM, of samtools decoding; for start-up, of an empty Node process).'
  );
}

export function formatVerdicts(verdicts: readonly Verdict[]): string {
  const rows = verdicts.map(({ subject, value, unit, bound, target, met }) => [
    subject,
    value.toFixed(unit === 'x' || unit === '%' ? 2 : 0) + unit,
    `${bound} ${target}${unit}`,
    met ? 'met' : 'MISSED',
  ]);
  return rows.length > 0 ? formatTable(['Target', 'Measured', 'Goal', 'Result'], rows) : '';
}

function formatProjections(results: readonly CaseResult[]): string {
  const rows = results.flatMap(({ name, serialShare }) => {
    if (serialShare === undefined) return [];
    const gains = PROJECTED_CORES.map(
      (cores) => `${projectSpeedUp(serialShare, cores).toFixed(1)}x`,
    );
    return [[name, `${(100 * serialShare).toFixed(2)}%`, ...gains]];
  });
  if (rows.length === 0) return '';
  const header = [
    'Projection',
    'Serial share',
    ...PROJECTED_CORES.map((cores) => `${cores} cores`),
  ];
  return (
    `${formatTable(header, rows)}\n\n` +
    "A projection by Amdahl's law, not a measurement: the gain over one core in counting alone,\n" +
    'without start-up and annotation, if disk and memory keep up.'
  );
}

export function formatReport({ setting, results, verdicts }: Report): string {
  return [
    Object.entries(setting)
      .map(([label, value]) => `${label}: ${value}`)
      .join('\n'),
    formatResults(results),
    formatVerdicts(verdicts),
    formatProjections(results),
  ]
    .filter((section) => section !== '')
    .join('\n\n');
}
