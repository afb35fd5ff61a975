const t = require('tap');
const { recorded } = require('../../peers/ask-r.js');
const { checkAnswers } = require('./questions.js');

t.test("the analyses of real study designs give R's recorded answers", (t) => {
  const { input, answer } = recorded(require.resolve('./studies.peer.js'));
  return checkAnswers(t, input.datasets, answer);
});
