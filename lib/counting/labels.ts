// How a name is written in the outputs of counting.
import { encodeCell } from '../io/table/cell-text.js';

const TO_FULL_WIDTH = 0xfee0;

/** A file name may hold tabs and line breaks, which would shift a table. */
export function onOneLine(name: string): string {
  return name.replace(/[\t\r\n]/g, ' ');
}

/**
 * MultiQC puts names into its page as HTML, so `<b>` becomes `＜b＞`, with full-width characters.
 * Escaping as `&lt;` would not do: its plots take names back out of the page and use them again.
 */
export function withoutMarkup(name: string): string {
  return onOneLine(name).replace(/[<>"]|&(?=#|lt|gt|quot|amp)/gi, (sign) =>
    String.fromCharCode(sign.charCodeAt(0) + TO_FULL_WIDTH),
  );
}

/** A name in a file that MultiQC reads. The .summary is one, and its names must match the others'. */
export function multiqcLabel(name: string): string {
  return encodeCell(withoutMarkup(name), '\t');
}
