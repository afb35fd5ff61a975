// Draws wall times as a plain SVG bar chart.
import { formatSeconds } from './report.js';
import type { CaseResult } from './run-case.js';

const WIDTH = 760;
const MARGIN = 16;
const BARS_LEFT = 170;
const LONGEST_BAR = 430;
const BAR_HEIGHT = 15;
const ROW_HEIGHT = 2 * BAR_HEIGHT + 14;
const ROWS_TOP = 48;
const OUR_COLOUR = '#0072b2';
const PEER_COLOUR = '#b0b7bf';

function label(x: number, y: number, text: string, anchor = 'start'): string {
  const escaped = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return `<text x="${x.toFixed(1)}" y="${y}" text-anchor="${anchor}">${escaped}</text>`;
}

function bar(x: number, y: number, width: number, colour: string, text: string): string {
  return (
    `<rect x="${x}" y="${y}" width="${width.toFixed(1)}" height="${BAR_HEIGHT - 1}" fill="${colour}"/>` +
    label(x + width + 6, y + BAR_HEIGHT - 4, text)
  );
}

export function drawChart(results: readonly CaseResult[]): string {
  const longest = Math.max(
    ...results.flatMap(({ median }) => [median.tallyseq.wallSeconds, median.peer.wallSeconds]),
  );
  const timeBar = (y: number, seconds: number, colour: string, note = ''): string =>
    bar(
      BARS_LEFT,
      y,
      (LONGEST_BAR * seconds) / longest,
      colour,
      `${formatSeconds(seconds)} s${note}`,
    );
  const rows = results.flatMap(({ name, ratio, median }, index) => {
    const top = ROWS_TOP + index * ROW_HEIGHT;
    return [
      label(BARS_LEFT - 10, top + BAR_HEIGHT + 4, name, 'end'),
      timeBar(top, median.tallyseq.wallSeconds, OUR_COLOUR, ` (${ratio.toFixed(1)}x as fast)`),
      timeBar(top + BAR_HEIGHT, median.peer.wallSeconds, PEER_COLOUR),
    ];
  });
  const peers = [...new Set(results.map(({ peer }) => peer))].join(' or ');
  const height = ROWS_TOP + results.length * ROW_HEIGHT;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" ` +
      `height="${height}" font-family="sans-serif" font-size="12" fill="#222" role="img">`,
    `<title>Wall time of tallyseq and ${peers}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    label(BARS_LEFT - 10, MARGIN + BAR_HEIGHT - 4, 'Wall time', 'end'),
    bar(BARS_LEFT, MARGIN, BAR_HEIGHT, OUR_COLOUR, 'tallyseq'),
    bar(BARS_LEFT + 100, MARGIN, BAR_HEIGHT, PEER_COLOUR, peers),
    ...rows,
    '</svg>\n',
  ].join('\n');
}
