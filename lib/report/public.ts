export { reportPlots, type ReportPlotOptions, writeFigures } from './files/figures.js';
export { writeWorkbook } from './files/workbook.js';
export { writePlot, type WritePlotOptions } from './files/write-plot.js';
export type { ReportInput, ReportProvenance } from './input.js';
export { createReport, writeReport, type Report } from './report.js';
export type { ReportPlot } from './shared/data.js';
