// Lists all that the package exports, with every option and field spelt out.
const path = require('node:path');
const ts = require('typescript');

const LIB = path.join(__dirname, '../../dist/lib');
const SHARED_TABLES = [
  require('../../dist/lib/experiment/normalize/normalize.js').NORMALIZE_OPTIONS,
  require('../../dist/lib/experiment/options.js').EXPERIMENT_FLAGS,
  require('../../dist/lib/matrix/export/write-matrix.js').FORMAT_OPTION,
  require('../../dist/lib/de/write-results.js').SORT_OPTION,
];
const FORMAT =
  ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;

const program = ts.createProgram([path.join(LIB, 'index.d.ts')], {
  strict: true,
  module: ts.ModuleKind.Node16,
  target: ts.ScriptTarget.ES2022,
  types: [],
});
const checker = program.getTypeChecker();

const fileOf = (symbol) => symbol.declarations?.[0].getSourceFile().fileName ?? '';
const resolved = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
// The compiler orders a union by when it first met each member, which differs between builds.
const sortUnions = (text) =>
  text.replace(/"[^"|]*"(?: \| "[^"|]*")+/g, (union) => union.split(' | ').sort().join(' | '));
const tidy = (text) =>
  sortUnions(text.replace(/import\("[^"]*"\)\./g, '').replaceAll('<ArrayBufferLike>', ''));
const spelt = (type, flags = 0) => tidy(checker.typeToString(type, undefined, FORMAT | flags));

/** The compiler forgets the name of a type that a table of options yields, and spells out the table. */
const NAMES_OF_TABLES = [...typesByName()]
  .map(([name, symbol]) => [spelt(checker.getDeclaredTypeOfSymbol(symbol)), name])
  .filter(([text]) => text.startsWith('OptionsOf<'))
  .sort(([one], [other]) => other.length - one.length);
const withNames = (text) =>
  NAMES_OF_TABLES.reduce((named, [table, name]) => named.replaceAll(table, name), text);
const textOf = (type, flags) => withNames(spelt(type, flags));

function signatureText({ declaration }) {
  return tidy(declaration.getText())
    .replace(/^[^(<]*|;$/g, '')
    .replace(/\{[^}]*\}(?=\??: )/g, 'options');
}

/** An option that a table declares is described by its flag and its help. */
function helpOf({ declarations = [], name }) {
  const [declaration] = declarations;
  if (!declaration) return '';
  const table = ts.findAncestor(declaration, ts.isVariableDeclaration);
  if (!table) return '';
  const exports = require(declaration.getSourceFile().fileName.replace(/\.d\.ts$/, '.js'));
  // A table that its file does not export has only options that other tables declare.
  const tables = [exports[table.name.text] ?? {}, ...Object.values(exports), ...SHARED_TABLES];
  const option = tables.map((each) => each[name]).find((each) => each?.help);
  return option ? `\`${option.flag.replace(/ <.*/, '')}\`: ${option.help}` : '';
}

function descriptionOf(symbol) {
  const text = ts.displayPartsToString(symbol.getDocumentationComment(checker)) || helpOf(symbol);
  return text.replace(/\{@link (.*?) ?\}/g, '`$1`').replace(/\s+/g, ' ');
}

function commentOf(symbol) {
  const text = descriptionOf(symbol);
  return text && `/** ${text} */\n`;
}

/** Options come from several tables in no useful order, so the required ones go first, and then by name. */
function optionOrder(one, other) {
  const optional = ({ flags }) => flags & ts.SymbolFlags.Optional;
  return optional(one) - optional(other) || (one.name < other.name ? -1 : 1);
}

function membersOf(type, order = () => 0) {
  const isPublic = ({ name, declarations = [] }) =>
    !name.startsWith('#') &&
    !declarations.some((each) => ts.getCombinedModifierFlags(each) & ts.ModifierFlags.Private);
  // What a class has from Error or the like is not ours to list.
  const isOurs = (member) => !fileOf(member).includes('node_modules/typescript');
  return checker
    .getPropertiesOfType(type)
    .filter(isPublic)
    .filter(isOurs)
    .sort(order)
    .map((member) => {
      const isOptional = member.flags & ts.SymbolFlags.Optional;
      const text = textOf(checker.getTypeOfSymbol(member));
      const name = member.name.replace(/^__@(\w+)@\d+$/, '[Symbol.$1]');
      return `${commentOf(member)}${name}${isOptional ? `?: ${text.replace(/ \| undefined$/, '')}` : `: ${text}`};\n`;
    });
}

function declarationOf(symbol) {
  const { name, flags, declarations } = symbol;
  const parameters = declarations[0].typeParameters?.map((each) => each.getText()).join(', ');
  const head = parameters ? `${name}<${parameters}>` : name;
  if (flags & ts.SymbolFlags.Function) {
    const signatures = checker.getTypeOfSymbol(symbol).getCallSignatures();
    return signatures.map((signature) => `function ${name}${signatureText(signature)};`).join('\n');
  }
  if (flags & ts.SymbolFlags.Variable)
    return `const ${name}: ${textOf(checker.getTypeOfSymbol(symbol))};`;
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  if (flags & ts.SymbolFlags.Class) {
    const constructors = checker
      .getTypeOfSymbol(symbol)
      .getConstructSignatures()
      .map((signature) => `constructor${signatureText(signature)};\n`);
    return `class ${head} {\n${[...constructors, ...membersOf(type)].join('')}}`;
  }
  const isRecord =
    type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) &&
    !checker.isArrayLikeType(type);
  const members = isRecord
    ? membersOf(type, /(Options|Choices|Input)$/.test(name) ? optionOrder : undefined)
    : [];
  if (members.length > 0) return `interface ${head} {\n${members.join('')}}`;
  return `type ${head} = ${textOf(type, ts.TypeFormatFlags.InTypeAlias)};`;
}

/** Every type of the package, by name, to find those that the exports mention but do not export. */
function typesByName() {
  const files = program.getSourceFiles().filter(({ fileName }) => fileName.startsWith(LIB));
  const statements = files.flatMap((file) => file.statements);
  const types = statements.filter(
    (each) => ts.isInterfaceDeclaration(each) || ts.isTypeAliasDeclaration(each),
  );
  return new Map(types.map(({ name }) => [name.text, checker.getSymbolAtLocation(name)]));
}

/** `{ folder, name, isExported, description, declaration, mentioned }` for each export, and each type that one depends on. */
function listApi() {
  const entry = checker.getSymbolAtLocation(program.getSourceFile(path.join(LIB, 'index.d.ts')));
  const exported = checker.getExportsOfModule(entry).map(resolved);
  const known = typesByName();
  const listed = new Map(exported.map((symbol) => [symbol.name, symbol]));
  const entries = [];
  for (const [name, symbol] of listed) {
    const declaration = declarationOf(symbol);
    const words = declaration.replace(/\/\*.*?\*\/|"[^"]*"/g, '').match(/\b[A-Z]\w+/g);
    const mentioned = [...new Set(words)].filter((word) => known.has(word) && word !== name);
    for (const word of mentioned) if (!listed.has(word)) listed.set(word, known.get(word));
    const folder = path.dirname(path.relative(LIB, fileOf(symbol))).split('/')[0];
    entries.push({
      folder,
      name,
      isExported: exported.includes(symbol),
      description: descriptionOf(symbol),
      declaration,
      mentioned,
    });
  }
  return entries;
}

module.exports = { listApi };
