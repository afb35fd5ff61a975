import { invalidInput } from '../errors.js';
import type { Column, Grid } from './columns.js';
import { plainHeading } from './headings.js';
import type { Layout, Place } from './layouts.js';

/** `rows` are the first of a table, with any header. Columns that are empty in all are passed over. */
export function findLayout<Known extends Layout>(
  layouts: readonly Known[],
  rows: readonly (readonly string[])[],
): Known | undefined {
  const headings = new Set(rows[0].map(plainHeading));
  const margin = rows[0].findIndex((_, at) => rows.some((row) => row.at(at)));
  // No signature needs the thousandth sample.
  const lines = rows
    .map((row) =>
      row
        .slice(margin, margin + 30)
        .join('\t')
        .trimEnd(),
    )
    .join('\n');
  return layouts.find(({ signature }) =>
    signature instanceof RegExp
      ? lines.search(signature) >= 0
      : signature.every((heading) => headings.has(heading)),
  );
}

/** Refuses a layout that has a remedy, since it is not the table that was asked for. */
export function refuseLayout(file: string, layout: Layout | undefined, expected: string): void {
  if (layout?.remedy)
    throw invalidInput(`${file} is ${layout.name}, not ${expected}. ${layout.remedy}`);
}

export function columnOfLayout({ columns }: Grid, place: Place | undefined): Column | undefined {
  if (typeof place === 'number') {
    return columns.at(
      columns.findIndex(({ heading, top }) => heading || top.some(Boolean)) + place,
    );
  }
  return columns.find(({ heading }) =>
    place instanceof RegExp ? place.test(plainHeading(heading)) : place === plainHeading(heading),
  );
}

/** A function that takes from a role's cell whatever the layout adds to it. */
export function tidying(layout: Layout | undefined, role: string): (cell: string) => string {
  const clutter = layout?.clutter?.[role];
  return clutter ? (cell) => cell.replace(clutter, '') : (cell) => cell;
}
