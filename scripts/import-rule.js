// An ESLint rule that keeps imports running one way. Imports of types count too, since they tie
// files together just as much for a reader.
const fs = require('node:fs');
const path = require('node:path');
const ts = require('typescript');

const LIB = path.join(__dirname, '../lib');

/**
 * The source file that a relative import names, if it is one of lib.
 * @param {string} importer
 * @param {string} specifier
 * @returns {string[]}
 */
function resolveImport(importer, specifier) {
  const file = path.resolve(path.dirname(importer), specifier.replace(/\.js$/, '.ts'));
  return specifier.startsWith('.') && file.endsWith('.ts') && fs.existsSync(file) ? [file] : [];
}

/** @type {Map<string, { changed: number, imports: string[] }>} */
const scanned = new Map();

/**
 * @param {string} file
 * @returns {string[]}
 */
function importsOf(file) {
  // An editor keeps this module loaded while the files change.
  const changed = fs.statSync(file).mtimeMs;
  const known = scanned.get(file);
  if (known?.changed === changed) return known.imports;
  const { importedFiles } = ts.preProcessFile(fs.readFileSync(file, 'utf8'));
  const imports = importedFiles.flatMap(({ fileName }) => resolveImport(file, fileName));
  scanned.set(file, { changed, imports });
  return imports;
}

/**
 * The shortest chain of imports from one file to another.
 * @param {string} start
 * @param {string} goal
 * @returns {string[] | undefined}
 */
function chainOfImports(start, goal) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === goal) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

/**
 * @param {string[]} folders Of lib. Each may import from those before it, and from the files directly in lib.
 * @returns {import('eslint').Rule.RuleModule}
 */
function oneWayImports(folders) {
  /** @type {(file: string) => string} */
  const folderOf = (file) => path.dirname(path.relative(LIB, file)).split(path.sep)[0];
  const order = ['.', ...folders];
  return {
    create({ filename, report }) {
      const own = folderOf(filename);
      /** @type {(node: import('eslint').Rule.Node & { value: string }) => void} */
      const check = (node) => {
        for (const target of resolveImport(filename, node.value)) {
          const other = folderOf(target);
          const cycle = chainOfImports(target, filename)?.map((file) => path.relative(LIB, file));
          if (!order.includes(own))
            report({ node, message: `Give ${own} its place in eslint.config.js.` });
          else if (
            order.indexOf(other) > order.indexOf(own) &&
            filename !== path.join(LIB, 'index.ts')
          )
            report({
              node,
              message: `lib/${own} comes before lib/${other}, and may not import from it.`,
            });
          else if (cycle)
            report({ node, message: `This import closes a cycle: ${cycle.join(' > ')}.` });
        }
      };
      return { 'Literal.source': check };
    },
  };
}

module.exports = { oneWayImports };
