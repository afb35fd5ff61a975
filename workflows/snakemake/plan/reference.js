// The genome, annotation and index that a route needs.
const fs = require('node:fs');
const path = require('node:path');
const { absolutePath, existingFile, isFile, pathForRules, Refusal } = require('./files.js');

/** A route needs one key of each list. */
const NEEDED = {
  hisat2: [['annotation'], ['genome', 'index']],
  star: [['annotation'], ['genome', 'index']],
  subread: [['annotation'], ['genome', 'index']],
  salmon: [
    ['annotation', 'tx2gene'],
    ['transcripts', 'index'],
  ],
  bam: [['annotation']],
};
/** One with `endings` is named by its files' common start, and any other by its folder. */
const INDEXES = {
  hisat2: {
    endings: /\.\d\.ht2l?$/,
    mark: /^genome\.1\.ht2l?$/,
    remedy: "its files' common start, without .1.ht2",
  },
  subread: {
    endings: /\.(\d\d\.b\.(tab|array)|reads|files|lowinf)$/,
    mark: /^genome\.00\.b\.tab$/,
    remedy: "its files' common start, without .00.b.tab",
  },
  star: { mark: /^SAindex$/, remedy: 'the folder that holds SAindex' },
  salmon: { mark: /^versionInfo\.json$/, remedy: 'the folder that holds versionInfo.json' },
};
const NOT_GTF = /\.(gff3?|saf|bed)(\.gz)?$/i;

function filesIn(folder) {
  if (!fs.existsSync(folder) || isFile(folder)) return [];
  const files = fs.readdirSync(folder).filter((name) => !name.startsWith('.'));
  return files.map((name) => path.join(folder, name)).filter(isFile);
}

/** The index's files, by the names that their links are to have. */
function indexFiles(written, route) {
  const index = absolutePath(written);
  const { endings, mark, remedy } = INDEXES[route];
  const links = endings
    ? filesIn(path.dirname(index))
        .filter((file) => file.replace(endings, '') === index)
        .map((file) => [`genome${file.slice(index.length)}`, file])
    : filesIn(index).map((file) => [path.basename(file), file]);
  if (!links.some(([name]) => mark.test(name))) {
    throw new Refusal(`The config, index: ${index} is not an index of ${route}. Give ${remedy}.`);
  }
  // Snakemake empties that folder before it puts the links there.
  const own = path.resolve('results/index', route);
  if (
    fs.existsSync(own) &&
    links.some(([, file]) => fs.realpathSync(path.dirname(file)) === fs.realpathSync(own))
  ) {
    throw new Refusal(
      `The config, index: ${index} is this project's own. Remove the key, and it is used again; ` +
        'or move it out of results/.',
    );
  }
  return Object.fromEntries(links.map(([name, file]) => [name, pathForRules(file)]));
}

function referenceFiles(config, route) {
  const missing = NEEDED[route].find((keys) => !keys.some((key) => config[key]));
  if (missing) throw new Refusal(`The ${route} route needs ${missing.join(' or ')} in the config.`);
  const readsGtf = route === 'hisat2' || route === 'subread' || (route === 'star' && !config.index);
  if (readsGtf && NOT_GTF.test(config.annotation)) {
    throw new Refusal(
      `The config, annotation: the ${route} route takes splice sites from a GTF file, which ` +
        `${config.annotation} is not. Give the GTF of the same release.`,
    );
  }
  const files = ['annotation', 'genome', 'transcripts', 'tx2gene'].map((key) => [
    key,
    config[key] ? existingFile(config[key], `The config, ${key}`) : null,
  ]);
  const index = config.index && route !== 'bam' ? indexFiles(config.index, route) : null;
  return { ...Object.fromEntries(files), index };
}

module.exports = { referenceFiles };
