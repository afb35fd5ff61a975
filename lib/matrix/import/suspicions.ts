// Signs that a table which could be read is not what its user takes it for.
import { basename } from 'node:path';

import type { Warning } from '../../errors.js';
import { excerpt, grouped, someNames } from '../../wording.js';
import type { Block } from '../block.js';
import { sampleView } from '../storage.js';

const MONTH =
  '(jan|feb|mar|mär|mrz|mars|apr|abr|avr|ago|sep|sept|set|oct|okt|out|ott|nov|dec|dez|déc|dic|may|jun|jul|aug)\\.?';
const DATE = new RegExp(
  `^(\\d\\d?(-|/|\\. ?| )${MONTH}([-/ ]\\d{2,4})?|${MONTH}([/ ]\\d{1,4}|-(0\\d|\\d\\d|\\d{4}))|` +
    '\\d{4}[-/]\\d\\d?[-/]\\d\\d?([ T][\\d:]+)?|\\d\\d?[-/.]\\d\\d?[-/.](\\d\\d){1,2}|\\d[.,]\\d+E\\+\\d+)$',
  'i',
);
/** The days from 1995 to 2036, as a date shows once it has lost its format. */
const DAY_NUMBER = /^(3[5-9]|4\d)\d{3}$/;
const NORMALIZED =
  /(?<![a-z])(tpm|fpkm|rpkm|(log2?)?cpm|vst|rlog|tmm|size.?factors|normali[sz]ed|norm)(?![a-z])/i;
const FEWEST_GENES_TO_JUDGE = 200;

/** The names that a spreadsheet has made of symbols such as MARCH1, SEPT2 and 2310009E13. */
export function dateLikeNames(names: readonly string[]): string[] {
  // Ensembl's IDs, which most tables have, need no closer look.
  const dates = names.filter((name) => !name.startsWith('ENS') && DATE.test(name));
  const numeric = names.filter((name) => name.charCodeAt(0) <= 0x39 && /^\d+$/.test(name));
  const areSymbols = numeric.length * 2 < names.length;
  return areSymbols && numeric.every((name) => DAY_NUMBER.test(name))
    ? [...dates, ...numeric]
    : dates;
}

export function warnOfDates(file: string, block: Block, warnings: Warning[]): void {
  const symbols = 'gene_name' in block.genes ? block.genes.gene_name.map(String) : [];
  const dates = [...dateLikeNames(block.geneIds), ...dateLikeNames(symbols)];
  if (dates.length === 0) return;
  const message =
    `${file}: a spreadsheet seems to have turned gene IDs or names into dates or numbers: ${someNames(dates)}. ` +
    'Symbols such as MARCH1 and SEPT2 cannot be recovered from them: go back to the original file.';
  warnings.push({ code: 'IDS_ARE_DATES', level: 'warning', message, file });
}

function hasFractions(values: Float64Array): boolean {
  for (let at = 0; at < values.length; at++) if (values[at] !== Math.floor(values[at])) return true;
  return false;
}

function signOfNormalizing(
  file: string,
  block: Block,
  columns: readonly Float64Array[],
): string | undefined {
  const sums = columns.map((column) => column.reduce((sum, value) => sum + value, 0));
  if (sums.every((sum) => Math.abs(sum / 1e6 - 1) < 0.02))
    return 'each sample sums to about a million';
  const saysSo = (name: string): boolean => NORMALIZED.test(name) && !/scaled.?tpm/i.test(name);
  // Among other samples, `norm` is normal tissue.
  const headings = block.sampleNames.filter(
    (name) => block.sampleNames.every(saysSo) || !/norm(?![a-z])/i.test(name),
  );
  const named = [basename(file), ...headings].find(saysSo);
  if (named) return `the name ${excerpt(named)} says so`;
  const isNarrow =
    block.geneIds.length >= FEWEST_GENES_TO_JUDGE && block.values.every((value) => value < 30);
  return isNarrow ? 'none reaches 30, as on a log scale' : undefined;
}

function doubtsOfFractions(
  file: string,
  block: Block,
  columns: readonly Float64Array[],
): Warning | undefined {
  if (!hasFractions(block.values)) return undefined;
  const sign = signOfNormalizing(file, block, columns);
  if (!sign) {
    const message = `${file} has fractions. Estimated counts do; TPM, FPKM and other normalized values are not counts.`;
    return { code: 'FRACTIONAL_COUNTS', level: 'notice', message, file };
  }
  const message =
    `${file} seems to hold normalized values such as TPM, not counts: they have fractions, and ${sign}. ` +
    'Normalizing or testing them gives wrong results. Give the raw counts.';
  return { code: 'LOOKS_NORMALIZED', level: 'warning', message, file };
}

function doubtsOfShape(file: string, { geneIds, sampleNames }: Block): Warning | undefined {
  const hasGeneHeadings = sampleNames.every((name) =>
    /^(ENS[A-Z]*G|FBgn|WBGene|AT\dG)\d{5}/.test(name),
  );
  if (!hasGeneHeadings && sampleNames.length < Math.max(2000, geneIds.length * 5)) return undefined;
  const message =
    `${file} was read as ${grouped(geneIds.length)} genes in ${grouped(sampleNames.length)} samples, ` +
    'but seems to have its genes in columns. If so, transpose it.';
  return { code: 'LOOKS_TRANSPOSED', level: 'warning', message, file };
}

/** For a table that no known program wrote. */
export function doubtsOfTable(file: string, block: Block): Warning[] {
  const columns = block.sampleNames.map((_, sample) =>
    sampleView(block.values, block.geneIds.length, sample),
  );
  return [doubtsOfFractions(file, block, columns) ?? [], doubtsOfShape(file, block) ?? []].flat();
}
