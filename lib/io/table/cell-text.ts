// How text is written in a cell of TSV or CSV, and read back unchanged.

/** Leading apostrophes count too, so that removing one on reading is always right. */
const FORMULA_START = /^[\s']*[=+\-@]/;
const HARMLESS = /^[+-]((\d+\.?\d*|\.\d+)(e[+-]?\d+)?)?$/i;
const NEEDS_QUOTES = { '\t': /["\t\r\n]/, ',': /[",;\t\r\n]/ };

export type OutputDelimiter = keyof typeof NEEDS_QUOTES;

/** Quotes text where needed, and puts an apostrophe before what a spreadsheet would evaluate. */
export function encodeCell(text: string, delimiter: OutputDelimiter): string {
  const inert = FORMULA_START.test(text) && !HARMLESS.test(text) ? `'${text}` : text;
  return NEEDS_QUOTES[delimiter].test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Trims a cell that has lost its quotes, and undoes the apostrophe of {@link encodeCell}. */
export function cleanCell(text: string): string {
  const trimmed = text.replace(/[\u200b\u200e\u200f\u2060]/g, '').trim();
  if (trimmed.startsWith("'") && FORMULA_START.test(trimmed)) return trimmed.slice(1).trim();
  // ="0012" is how exports keep a spreadsheet from reading an ID as a number or a date.
  return /^="([^"]*)"$/.exec(trimmed)?.[1] ?? trimmed;
}
