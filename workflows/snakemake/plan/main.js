// main.js PACKAGE <CONFIG.json >PLAN.json
// Checks all that can be checked before the first job, and tells the Snakefile what to run.
const fs = require('node:fs');
const { checkConfig } = require('./config.js');
const { existingFile, Refusal } = require('./files.js');
const { referenceFiles } = require('./reference.js');
const { readSamples } = require('./samples.js');

const tallyseq = require(process.argv[2]);

/** Returns the design's warnings. */
function checkDesign(config, listed) {
  const { design: formula, contrasts, reference, factors, independent, level_case } = config;
  if (formula === undefined) return [];
  const options = { referenceLevels: reference, factors, independent, levelCase: level_case };
  const design = tallyseq.createDesign(formula, listed, options);
  if (contrasts.length > 0 && design.coefficients.length === design.sampleNames.length) {
    throw new Refusal(
      `The config, design: '${formula}' has as many coefficients as there are samples, so nothing ` +
        'can be tested. Add replicates, or remove terms or the contrasts.',
    );
  }
  const names = contrasts.map((each) => tallyseq.createContrast(design, each).name.toLowerCase());
  const repeated = contrasts.find((_, at) => names.indexOf(names[at]) < at);
  if (repeated === undefined) return design.warnings;
  throw new Refusal(
    `The config, contrasts: '${repeated}' would have the name of an earlier one. ` +
      `Remove it, or write 'NAME=${repeated}'.`,
  );
}

/** The words for `tallyseq run`. With `=`, a value may start with a dash. */
function analysisFlags(config, sampleColumn) {
  const { design, contrasts, method, reference = {}, factors = [], level_case } = config;
  return Object.entries({
    'sample-column': [sampleColumn],
    design: [design],
    contrast: contrasts,
    method: [method],
    reference: Object.entries(reference).map((pair) => pair.join('=')),
    factors,
    independent: config.independent ?? [],
    'level-case': [level_case],
  }).flatMap(([flag, values]) => values.filter(Boolean).map((value) => `--${flag}=${value}`));
}

async function plan(given) {
  const config = checkConfig(given);
  const sheetFile = existingFile(config.samples, 'The config, samples');
  const sheet = await tallyseq.readSampleSheet(sheetFile);
  const { route, samples, listed } = readSamples(sheet, config, tallyseq.listSamples);
  const warnings = [...sheet.warnings, ...checkDesign(config, listed)];
  return {
    route,
    trimmer: config.trimmer,
    sheet: sheetFile,
    samples,
    ...referenceFiles(config, route),
    bamIndex: config.bam_index,
    extra: config.extra,
    analysis: analysisFlags(config, listed.sampleColumn),
    warnings: warnings.map(({ level, message }) => `${level}: ${message}`),
  };
}

plan(JSON.parse(fs.readFileSync(0, 'utf8'))).then(
  (planned) => console.log(JSON.stringify(planned)),
  (error) => {
    const isExplained = error instanceof Refusal || error instanceof tallyseq.TallyseqError;
    console.error(isExplained ? error.message : error);
    process.exitCode = 1;
  },
);
