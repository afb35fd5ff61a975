// Judges the last row of an annotation that ends without a line break.
import { attributeKeys } from './attributes.js';
import { hasInterval, splitLoosely } from './columns.js';
import { isSequenceLine, splitGff } from './gff-scanner.js';
import { hasAttributes, type ScanPlan } from './scan-plan.js';
import { isRemark } from './scanner.js';

const [GFF_TYPE, GFF_ATTRIBUTES] = [2, 8];
/** The columns of the start and of the strand. */
const TABLE_COLUMNS = { SAF: [2, 4], BED: [1, 5] };

function gffFault(line: string, earlier: readonly string[], plan: ScanPlan): string | undefined {
  if (plan.format === 'GFF3' && isSequenceLine(line)) return undefined;
  const fields = splitGff(line);
  const attributes = fields.at(GFF_ATTRIBUTES)?.trim();
  if (!attributes) return 'before its attributes';
  if (/[\s=]"/.test(attributes.replace(/"[^"]*"/g, 'x'))) return 'inside quotes';
  if (/(^|;)\s*[^\s;="#.][^\s;="]*=?$/.test(attributes)) return "before an attribute's value";

  // A GFF3 exon that has lost its Parent would become a gene of its own.
  const namesGene = (row: readonly string[]): boolean =>
    attributeKeys(row.slice(GFF_ATTRIBUTES)).some(
      (key) => key === 'Parent' || plan.groupKeys.includes(key),
    );
  const type = fields[GFF_TYPE];
  if (!plan.featureTypes.includes(type) || namesGene(fields)) return undefined;
  const alike = earlier.map(splitGff).filter((row) => row[GFF_TYPE] === type);
  const needsGene = alike.length > 0 ? alike.every(namesGene) : type === 'exon';
  return needsGene ? 'before it names its gene' : undefined;
}

function tableFault(line: string, earlier: readonly string[], plan: ScanPlan): string | undefined {
  const [start, strand] = TABLE_COLUMNS[plan.format === 'SAF' ? 'SAF' : 'BED'];
  const fields = splitLoosely(line, start);
  if (!hasInterval(fields, start)) return 'before its start and end';
  // An empty cell counts only among the columns after the strand, which may hold notes.
  const widthOf = (row: readonly string[]): number =>
    row.length > strand + 1 ? row.length : row.findLastIndex(Boolean) + 1;
  const rows = earlier
    .map((each) => splitLoosely(each, start))
    .filter((row) => hasInterval(row, start));
  const width = Math.min(...rows.map(widthOf));
  const isShort = rows.length > 0 && widthOf(fields) < width;
  return isShort ? `after ${widthOf(fields)} of ${width} columns` : undefined;
}

/**
 * Says where the row stops, if it is incomplete by its format's rules or beside the file's
 * `opening` lines. Returns `undefined` if it could be whole.
 */
export function faultOfLastRow(
  line: string,
  opening: readonly string[],
  plan: ScanPlan,
): string | undefined {
  if (isRemark(line)) return undefined;
  const earlier = opening.at(-1) === line ? opening.slice(0, -1) : opening;
  return (hasAttributes(plan.format) ? gffFault : tableFault)(line, earlier, plan);
}
