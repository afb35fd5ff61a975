import { invalidOption } from './errors.js';

/** Splits text into words as a shell would, honouring quotes and backslashes but expanding nothing. */
export function splitShellWords(text: string): string[] {
  const piece = /(\s+)|'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)|([^\s'"\\]+)/sy;
  const words: string[] = [];
  let startsWord = true;
  while (piece.lastIndex < text.length) {
    const match: (string | undefined)[] | null = piece.exec(text);
    if (!match) throw invalidOption(`A quote is not closed in: ${text}`);
    const [, space, singleQuoted, doubleQuoted, escaped, plain] = match;
    if (space === undefined) {
      const part = singleQuoted ?? doubleQuoted?.replace(/\\(["\\])/g, '$1') ?? escaped ?? plain;
      words.push((startsWord ? '' : (words.pop() ?? '')) + (part ?? ''));
    }
    startsWord = space !== undefined;
  }
  return words;
}

/** A command as it could be typed again, with each word as text. */
export function quoteShellWords(words: readonly string[]): string {
  const quote = (word: string): string =>
    /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return words.map(quote).join(' ');
}
