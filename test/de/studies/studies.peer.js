const { inputForR } = require('../../conformance/de/datasets.js');
const { ask } = require('./questions.js');
const { simulateStudy } = require('./simulated.js');

const small = (name, genes = 60) =>
  simulateStudy(name, { genes, medianCount: 300, silentShare: 0 });

exports.input = inputForR([
  ask('block', small('donors with gaps')),
  ask('sample weights', small('a poor sample')),
  ask('voomLmFit', small('donors and a poor sample')),
  ...['weighted voom', 'weighted edger', 'weighted deseq2'].map((question) =>
    ask(question, small('two groups')),
  ),
  ask('surrogates', small('two hidden batches', 300), { count: 2 }),
  ask('control genes', small('spike-ins', 120)),
  ask('filters', small('two groups')),
  ask('model matrix', small('nested patients')),
]);
