import { MALFORMED_NAME, NameTable, NO_NAME } from './name-table.js';

const TAB = 0x09;
const SPACE = 0x20;
const QUOTE = 0x22;
const HASH = 0x23;
const SEMICOLON = 0x3b;
const EQUALS = 0x3d;

const ENDS_KEY = new Uint8Array(256);
for (const byte of [TAB, SPACE, QUOTE, SEMICOLON, EQUALS]) ENDS_KEY[byte] = 1;

/**
 * Reads the ninth column of GTF and GFF3 with one grammar, as featureCounts does: a key, spaces or
 * `=`, and a value that is quoted or runs to the next semicolon. Values lose the spaces around
 * them, an empty one counts as missing, and a repeated key gives its last value.
 */
export class AttributeReader {
  /** Where each wanted key's value lies. Equal if it is missing; a start of -1 if malformed. */
  private readonly valueStarts: Int32Array;
  private readonly valueEnds: Int32Array;
  private readonly previousValues: Uint32Array;
  private readonly keys: readonly Buffer[];
  /** Rules out most keys by their length. */
  private readonly hasKeyOfLength = new Uint8Array(256);
  /** Called with the place of every key, wanted or not. */
  onKey: ((start: number, end: number) => void) | undefined;

  constructor(
    keys: readonly string[],
    private readonly names: NameTable,
  ) {
    this.keys = keys.map((key) => Buffer.from(key));
    for (const key of this.keys) this.hasKeyOfLength[key.length & 0xff] = 1;
    this.valueStarts = new Int32Array(keys.length);
    this.valueEnds = new Int32Array(keys.length);
    this.previousValues = new Uint32Array(keys.length);
  }

  /** Locates the wanted values in bytes [start, end). A tab ends the column. */
  read(bytes: Buffer, start: number, end: number): void {
    const { valueStarts, valueEnds, hasKeyOfLength } = this;
    for (let key = 0; key < valueStarts.length; key++) valueStarts[key] = valueEnds[key] = 0;

    let at = start;
    while (true) {
      while (at < end && (bytes[at] === SEMICOLON || bytes[at] === SPACE)) at++;
      if (at === end || bytes[at] === TAB) return;
      // A comment, unless it is a key such as "#reads=3".
      if (bytes[at] === HASH && (at + 1 === end || bytes[at + 1] === SPACE)) return;

      const keyStart = at;
      while (at < end && ENDS_KEY[bytes[at]] === 0) at++;
      const isCandidate = hasKeyOfLength[(at - keyStart) & 0xff] === 1;
      const key = isCandidate ? this.findKey(bytes, keyStart, at) : -1;
      this.onKey?.(keyStart, at);
      while (at < end && (bytes[at] === SPACE || bytes[at] === EQUALS)) at++;

      let valueStart = at;
      let valueEnd = -1;
      if (at < end && bytes[at] === QUOTE) {
        do at++;
        while (at < end && bytes[at] !== QUOTE && bytes[at] !== TAB);
        if (at === end || bytes[at] === TAB) {
          at = valueStart;
        } else if (++at === end || bytes[at] === SEMICOLON || bytes[at] <= SPACE) {
          valueStart++;
          valueEnd = at - 1;
        }
        if (valueEnd < 0) valueStart = -1;
      }
      if (valueEnd < 0) {
        while (at < end && bytes[at] !== SEMICOLON && bytes[at] !== TAB) at++;
        valueEnd = at;
      }
      if (key >= 0) {
        valueStarts[key] = valueStart;
        valueEnds[key] = valueEnd;
      }
    }
  }

  has(key: number): boolean {
    return this.valueStarts[key] !== this.valueEnds[key];
  }

  /** The number of a wanted key's value in the name table. */
  value(bytes: Buffer, key: number): number {
    let start = this.valueStarts[key];
    let end = this.valueEnds[key];
    if (start < 0) return MALFORMED_NAME;
    while (start < end && bytes[start] === SPACE) start++;
    while (start < end && bytes[end - 1] === SPACE) end--;
    if (start === end) return NO_NAME;
    if (!this.names.equals(this.previousValues[key], bytes, start, end)) {
      this.previousValues[key] = this.names.add(bytes, start, end);
    }
    return this.previousValues[key];
  }

  private findKey(bytes: Buffer, start: number, end: number): number {
    const { keys } = this;
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index];
      if (key.length !== end - start) continue;
      let matched = 0;
      while (matched < key.length && key[matched] === bytes[start + matched]) matched++;
      if (matched === key.length) return index;
    }
    return -1;
  }
}

/** The distinct keys of some attribute columns, in order of first appearance. */
export function attributeKeys(columns: readonly string[]): string[] {
  const keys = new Set<string>();
  const reader = new AttributeReader([], new NameTable());
  for (const column of columns) {
    const bytes = Buffer.from(column);
    reader.onKey = (start, end): void => void keys.add(bytes.toString('utf8', start, end));
    reader.read(bytes, 0, bytes.length);
  }
  return [...keys].filter((key) => key !== '' && key !== '.');
}
