const { Refusal } = require('./files.js');

const TRIMMERS = ['fastp', 'adapterremoval'];
const TOOLS = [
  ...TRIMMERS,
  'index',
  'hisat2',
  'star',
  'subjunc',
  'salmon',
  'count',
  'merge',
  'run',
  'multiqc',
];
/** The value for count's -s, by each way of writing it. */
const STRANDS = new Map([
  ['auto', 'auto'],
  ...['unstranded', 'forward', 'reverse'].flatMap((name, number) => [
    [name, String(number)],
    [String(number), String(number)],
  ]),
]);

/** Flags that would set one step at odds with the others, and what to do instead. */
const RESERVED = [
  ['count', /^(-s|--strand)/, 'Give strandedness'],
  ['count', /^(-a|--annotation)/, 'Give annotation'],
  [
    'run',
    /^--sample(s|s-worksheet|-column)(=|$)/,
    'Give samples a sheet of its own, with a column named sample',
  ],
];

const isText = (value) => typeof value === 'string' && value !== '';
const isWord = (value) => isText(value) || typeof value === 'number';
const isMapping = (value) => value?.constructor === Object;

// Each kind says what it expects, and reads a value or returns undefined.
const text = (expected) => ({ expected, read: (value) => (isText(value) ? value : undefined) });
const oneOf = (...names) => ({
  expected: `${names.slice(0, -1).join(', ')} or ${names.at(-1)}`,
  read: (value) => names.find((name) => name === String(value).toLowerCase()),
});
const texts = (expected) => ({
  expected,
  read: (value) => ([value].flat().every(isText) ? [value].flat() : undefined),
});
const mapping = (expected, accepts) => ({
  expected,
  read: (value) => (isMapping(value) && Object.entries(value).every(accepts) ? value : undefined),
});
const STRAND = {
  expected: 'auto, unstranded, forward or reverse',
  read: (value) => STRANDS.get(String(value).toLowerCase()),
};

const KEYS = {
  samples: text('a path'),
  route: oneOf('hisat2', 'star', 'subread', 'salmon', 'bam'),
  trimmer: oneOf(...TRIMMERS),
  annotation: text('a path'),
  genome: text('a path'),
  transcripts: text('a path'),
  index: text('a path'),
  tx2gene: text('a path'),
  strandedness: STRAND,
  bam_index: oneOf('bai', 'csi'),
  design: text("a formula in quotes, such as '~ batch + condition'"),
  contrasts: texts("a list of comparisons in quotes, such as ['condition,treated,control']"),
  method: oneOf('deseq2', 'edger', 'voom'),
  reference: mapping('a level for each factor, such as {condition: control}', ([, level]) =>
    isWord(level),
  ),
  factors: texts('a list of columns, such as [batch]'),
  independent: texts('a list of columns, such as [donor]'),
  level_case: oneOf('merge', 'keep'),
  extra: mapping(
    `a list of words for any of ${TOOLS.join(', ')}, such as {count: [-Q, 10]}`,
    ([tool, words]) => TOOLS.includes(tool) && Array.isArray(words) && words.every(isWord),
  ),
};

function readKey([key, value]) {
  if (!Object.hasOwn(KEYS, key)) {
    throw new Refusal(`The config has no key '${key}'. Its keys: ${Object.keys(KEYS).join(', ')}.`);
  }
  const read = KEYS[key].read(value);
  if (read !== undefined) return [key, read];
  const shown = JSON.stringify(value);
  const hint = /(^|[:,[])(true|false)/.test(shown)
    ? ' Put words such as yes and no in quotes.'
    : '';
  throw new Refusal(`The config, ${key}: give ${KEYS[key].expected}, not ${shown}.${hint}`);
}

function checkExtra(extra) {
  for (const [tool, flags, remedy] of RESERVED) {
    const word = extra[tool].find((each) => flags.test(each));
    if (word)
      throw new Refusal(`The config, extra: the workflow sets ${word} for ${tool}. ${remedy}.`);
  }
  return extra;
}

/** Returns it with its defaults. A key that is left empty counts as absent. */
function checkConfig(given) {
  const filled = Object.entries(given).filter(([, value]) => value !== null && value !== '');
  const config = Object.fromEntries(filled.map(readKey));
  if (!config.samples) {
    throw new Refusal(
      'The config names no sample sheet. Run with --configfile config.yaml, and put ' +
        "'samples: samples.csv' in that file.",
    );
  }
  const dependent = ['contrasts', 'reference', 'factors', 'independent', 'level_case'].find(
    (key) => Object.keys(config[key] ?? {}).length > 0,
  );
  if (dependent && !config.design) {
    throw new Refusal(`The config has ${dependent} but no design. Add design: '~ condition'.`);
  }
  // Words for run may ask a question of their own, with --reduced.
  if (config.method && !config.contrasts?.length && !config.extra?.run) {
    throw new Refusal('The config has a method but no contrasts. Add one, or remove the method.');
  }
  const extra = TOOLS.map((tool) => [tool, (config.extra?.[tool] ?? []).map(String)]);
  const defaults = { trimmer: 'fastp', strandedness: 'auto', bam_index: 'bai', contrasts: [] };
  return { ...defaults, ...config, extra: checkExtra(Object.fromEntries(extra)) };
}

module.exports = { checkConfig, STRAND };
