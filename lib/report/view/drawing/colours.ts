import type { SampleVariable } from '../../shared/data.js';

/** Okabe and Ito's palette for colour-blind readers, with the strongest pair first. */
export const PALETTE = [
  '#0072b2',
  '#e69f00',
  '#009e73',
  '#cc79a7',
  '#56b4e9',
  '#d55e00',
  '#333333',
  '#f0e442',
];
export const [BLUE, ORANGE, GREEN] = PALETTE;
export const VERMILION = PALETTE[5];
export const GREY = '#aab1b9';
export const PALE = '#d9dde2';
export const INK = '#24292f';
export const MUTED = '#57606a';
export const RULE = '#e8ebee';

/** Lightness rises along it, so it can be read without hue. */
const RAMP = ['#3b0f70', '#31688e', '#21a585', '#e3cf1e'];
export const DIVERGING = ['#08457e', '#5fa5d1', '#f7f7f7', '#f0a04b', '#a63c00'];
export const NEAR_TO_FAR = ['#08306b', '#3282be', '#a6cde4', '#f7fbff'];

function alongRamp(share: number): string {
  const position = share * (RAMP.length - 1);
  const below = Math.min(RAMP.length - 2, Math.floor(position));
  const channels = [1, 3, 5].map((at) => {
    const [from, to] = [below, below + 1].map((stop) => parseInt(RAMP[stop].slice(at, at + 2), 16));
    return Math.round(from + (to - from) * (position - below));
  });
  return `rgb(${channels.join()})`;
}

export function levelColours({ levels, values, firstColour = 0 }: SampleVariable): string[] {
  const needsRamp = values !== undefined || levels.length > PALETTE.length;
  return levels.map((_, at) =>
    needsRamp
      ? alongRamp(at / (levels.length - 1 || 1))
      : PALETTE[(at + firstColour) % PALETTE.length],
  );
}
