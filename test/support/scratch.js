const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'tallyseq-test-'));
process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
let fileCount = 0;

/** A new path with no telling extension, in a folder that goes when the test ends. */
function scratchPath(name = `file${fileCount++}`) {
  return path.join(folder, name);
}

function writeScratch(content, name) {
  const file = scratchPath(name);
  fs.writeFileSync(file, content);
  return file;
}

function scratchFolder() {
  return fs.mkdtempSync(scratchPath('folder'));
}

module.exports = { scratchFolder, scratchPath, writeScratch };
