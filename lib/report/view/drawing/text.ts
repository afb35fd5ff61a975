// Text is measured by estimate, so that a plot is laid out alike with and without a browser.
import { INK } from './colours.js';
import type { Shape } from './figure.js';

export const FONT = 'Helvetica, Arial, sans-serif';
export const FONT_SIZE = 12;

function characterWidth(character: string): number {
  if (/[ .,:;'|!ijlftIr()-]/.test(character)) return 0.32;
  if (/[mwMW@%]/.test(character)) return 0.88;
  if (character >= '\u2e80' || character === '…') return 1;
  return /[A-Z&]/.test(character) ? 0.71 : 0.57;
}

export function textWidth(text: string, size = FONT_SIZE): number {
  return Array.from(text, characterWidth).reduce((total, width) => total + width * size, 0);
}

export function widest(texts: readonly string[], size = FONT_SIZE): number {
  return texts.reduce((most, text) => Math.max(most, textWidth(text, size)), 0);
}

/** Cuts the middle out of what is too wide, since names often differ only at one end. */
export function shorten(text: string, width: number, size = FONT_SIZE): string {
  if (textWidth(text, size) <= width) return text;
  const characters = Array.from(text);
  for (let kept = Math.min(characters.length, Math.ceil(width / 3)); kept > 2; kept--) {
    const tail = Math.floor(kept * 0.4);
    const short = [...characters.slice(0, kept - tail), '…', ...characters.slice(-tail)].join('');
    if (textWidth(short, size) <= width) return short;
  }
  return '…';
}

/** Breaks it between words into lines that fit. */
export function wrap(text: string, width: number, size = FONT_SIZE): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ').filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, size) <= width) lines[lines.length - 1] = longer;
    else lines.push(shorten(word, width, size));
  }
  return lines;
}

export interface TextStyle {
  readonly size?: number;
  readonly align?: 'left' | 'center' | 'right';
  readonly colour?: string;
  readonly isBold?: boolean;
  /** Anticlockwise, in radians. */
  readonly rotation?: number;
  /** A pale ground, to be legible over points. */
  readonly hasHalo?: boolean;
  /** The gene or gene set that it chooses. It must then be level. */
  readonly item?: number;
}

/** `y` is the middle of the line. */
export function textShape(text: string, x: number, y: number, style: TextStyle = {}): Shape {
  const { size = FONT_SIZE, align = 'left', colour = INK, isBold, rotation = 0, hasHalo } = style;
  const font = { fontFamily: FONT, fontSize: size, fontWeight: isBold ? 700 : 400 };
  const halo = hasHalo ? { backgroundColor: 'rgba(255,255,255,0.75)' } : {};
  const width = textWidth(text, size);
  const left = x - width * { left: 0, center: 0.5, right: 1 }[align];
  const box = { x: left, y: y - size / 2, width, height: size };
  // ECharts keeps the widths of texts in a plain object, where __proto__ would damage every object.
  const inert = text in Object.prototype ? `${text} ` : text;
  return {
    ...(style.item !== undefined && { link: { item: style.item, text, box } }),
    type: 'text',
    x,
    y,
    rotation,
    z: 11,
    style: { text: inert, align, verticalAlign: 'middle', fill: colour, ...font, ...halo },
  };
}
