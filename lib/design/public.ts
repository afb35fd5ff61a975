export { createContrast, type ContrastSpecification } from './create-contrast.js';
export { createDesign } from './create-design.js';
export type {
  ColumnPart,
  Contrast,
  Covariate,
  Curve,
  Design,
  DesignMatrix,
  Factor,
  SampleTable,
  Term,
} from './design.js';
export { droppedContrasts } from './dropped-contrasts.js';
export type { DesignOptions } from './options.js';
export { attachSamples, type AttachedSamples } from './sheet/attach-samples.js';
export { listSamples, type ListedSamples } from './sheet/list-samples.js';
export type {
  AttachSamplesOptions,
  ListSamplesOptions,
  ReadSampleSheetOptions,
} from './sheet/options.js';
export { readSampleSheet } from './sheet/read-sample-sheet.js';
export type { SampleSheet } from './sheet/sample-sheet.js';
