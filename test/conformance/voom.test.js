const t = require('tap');
const {
  assertEqualsLimma,
  assertExactContrasts,
  runVariant,
  VARIANTS,
  voomInput,
} = require('../de/limma/variants.js');
const { askR } = require('../peers/ask-r.js');
const { needsData } = require('../support/public-data.js');
const { assertAgreement } = require('./de/agreement.js');
const { inputForR, publicDatasets, simulatedDatasets } = require('./de/datasets.js');

t.setTimeout(0);

const TOLERANCES = { foldChange: 1e-6, logP: 1e-6 };

async function compare(t, input) {
  const answers = (await askR(require.resolve('../de/limma/voom.R'), input)).answer;
  for (const [at, data] of input.datasets.entries()) {
    for (const variant of data.variants) {
      const [ours, theirs] = [await runVariant(data, variant), answers[at][variant]];
      assertEqualsLimma(t, `${data.name}, ${variant}`, ours, theirs);
      if (variant === 'default') assertAgreement(t, data.name, ours, theirs, TOLERANCES);
    }
  }
}

t.test('voom equals limma on simulated designs', { timeout: 0 }, (t) => {
  const inFull = /^(2 against 2|three groups|six pairs|interaction|adjusted|70|a group|twenty|low)/;
  const choose = ({ name }) => (inFull.test(name) ? Object.keys(VARIANTS) : ['default', 'robust']);
  return compare(t, voomInput(simulatedDatasets(), choose));
});

t.test('voom equals limma on public data', needsData, (t) => {
  const few = ['default', 'robust trend', 'treat', 'F', 'limma-trend'];
  const choose = ({ name }) => (name === 'salmon' ? Object.keys(VARIANTS) : few);
  return compare(t, voomInput(publicDatasets(), choose));
});

t.test(
  "the default is limma's fit with the contrast as a coefficient",
  { timeout: 0 },
  async (t) => {
    const datasets = [...simulatedDatasets(), ...publicDatasets()].filter(
      (data) => !data.averageLengths,
    );
    const { answer } = await askR(
      require.resolve('../de/limma/exact-contrasts.R'),
      inputForR(datasets),
    );
    for (const [at, data] of datasets.entries()) {
      const ours = await assertExactContrasts(t, data, answer[at]);
      assertAgreement(t, `${data.name}, exact`, ours, answer[at].t, TOLERANCES);
    }
  },
);
