const { inputForR, simulatedDatasets } = require('../../conformance/de/datasets.js');
const { firstGenes } = require('./variants.js');

const [groups, batches] = simulatedDatasets('three groups', 'batches').map((data) =>
  firstGenes(data, 45),
);

exports.input = inputForR([
  groups,
  { ...batches, contrast: ['batch', 'b03', 'b02'], reduced: '~ condition' },
]);
