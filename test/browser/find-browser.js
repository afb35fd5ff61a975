const fs = require('node:fs');
const path = require('node:path');

/** The program that `variable` names, or else the first of `names` on the PATH. */
function findBrowser(label, variable, names) {
  const folders = process.env.PATH.split(path.delimiter);
  const candidates = names.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  const found = process.env[variable] ?? candidates.find((file) => fs.existsSync(file));
  if (found) return found;
  throw new Error(`${label} is not on the PATH. Install it, or name it in ${variable}.`);
}

module.exports = { findBrowser };
