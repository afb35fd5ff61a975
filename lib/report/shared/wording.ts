import { grouped } from '../../wording.js';
import type { ContrastData, GeneData, SetData } from './data.js';

/** Safe in HTML and XML, as content or in a quoted attribute. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Replaces what XML forbids or would break a label: control characters and half pairs. */
export function printable(text: string): string {
  return text.replace(/[\t\n\r]/g, ' ').replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd');
}

/** `950`, `12k`, `3.4M`. */
export function compact(value: number): string {
  const power = Math.max(0, Math.min(3, Math.floor(Math.log10(Math.abs(value)) / 3)));
  return `${Number((value / 1000 ** power).toPrecision(3))}${['', 'k', 'M', 'G'][power]}`;
}

export function countText(count: number): string {
  return count >= 100 ? grouped(count) : String(Number(count.toPrecision(3)));
}

/** With a plain minus sign, so that it is still a number when it is copied. */
export function changeText(change: number): string {
  return change.toFixed(3);
}

/** A p-value of 0 is one too small to compute. */
export function pText(p: number | null): string {
  if (p === null) return 'NA';
  if (p < 1e-300) return '< 1e-300';
  return p < 0.001 ? p.toExponential(2) : p.toPrecision(3);
}

export function geneLabel({ ids, names }: GeneData, row: number): string {
  return names?.[row] ? names[row] : ids[row];
}

/** For the top of a plot. */
export function describeComparison({ title, basis }: ContrastData): string {
  return `${title}. ${basis}.`;
}

/** Of GO and other ontologies, KEGG, Reactome and WikiPathways. */
const ACCESSION = /^([A-Z]+:\d+|(path:)?[a-z]{2,4}\d{5}|R-[A-Z]{3}-\d+|WP\d+)$/;

/** An accession says less than its description. */
export function setLabel({ name, description }: Pick<SetData, 'name' | 'description'>): string {
  return description && ACCESSION.test(name) && !description.includes('://') ? description : name;
}
