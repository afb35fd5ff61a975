import { quoteShellWords } from '../../shell-words.js';
import { createReport } from '../../report/report.js';
import { type Intent, textFile, type Work } from './step.js';

export const REPORT_FILE = 'report.html';

export function reportStep({
  options: { title, command },
  design,
  compute,
}: Intent<{ readonly title?: string; readonly command?: readonly string[] }>): Work {
  return async (
    { matrix, summary, counting, reading },
    { qc, vst, analysis, geneSets },
    warnings,
  ) => {
    const date = new Date().toISOString().slice(0, 10);
    const report = await createReport({
      ...compute,
      ...{
        counts: matrix,
        design: analysis?.design ?? design,
        summary,
        qc,
        counting,
        reading,
        analysis,
        geneSets,
        title,
        warnings,
      },
      ...(vst?.sampleNames.length === matrix.sampleNames.length && {
        transformed: vst,
        transform: 'vst',
      }),
      provenance: { command: command && quoteShellWords(command), date },
    });
    return { files: [textFile(REPORT_FILE, report.html)], warnings: report.warnings };
  };
}
