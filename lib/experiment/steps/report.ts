import { textFile } from '../../io/output-folder.js';
import { figureFiles } from '../../report/files/figures.js';
import { draftWorkbook, fitsWorkbook } from '../../report/files/workbook.js';
import { REPORT_FILE } from '../../report/files/write-plot.js';
import { createReport } from '../../report/report.js';
import { quoteShellWords } from '../../shell-words.js';
import type { Intent, Work } from './step.js';

const NO_WORKBOOK = {
  code: 'WORKBOOK_NOT_WRITTEN',
  level: 'notice',
  message: 'There is no results.xlsx, since a sheet cannot hold so many genes or samples.',
} as const;

export function reportStep({
  options: { title, command },
  design,
  compute,
}: Intent<{ readonly title?: string; readonly command?: readonly string[] }>): Work {
  return async (
    { matrix, summary, counting, reading },
    { qc, vst, analysis, geneSets, usage },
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
        usage,
        title,
        warnings,
      },
      ...(vst?.sampleNames.length === matrix.sampleNames.length && {
        transformed: vst,
        transform: 'vst',
      }),
      provenance: { command: command && quoteShellWords(command), date },
    });
    const files = [textFile(REPORT_FILE, report.html), ...(await figureFiles(report, 'figures/'))];
    if (!fitsWorkbook(matrix)) return { files, warnings: [...report.warnings, NO_WORKBOOK] };
    files.push({
      names: ['results.xlsx'],
      draft: (outputs, path) => draftWorkbook(outputs, report, path),
    });
    return { files, warnings: report.warnings };
  };
}
