export type { ReportInput, ReportProvenance } from './input.js';
export {
  createReport,
  reportPlots,
  writeReport,
  type Report,
  type ReportPlotOptions,
} from './report.js';
export type { ReportPlot } from './shared/data.js';
