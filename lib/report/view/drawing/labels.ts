import { INK } from './colours.js';
import type { Shape } from './figure.js';
import { type Box, lineShape, type Point } from './shapes.js';
import { shorten, textShape, textWidth } from './text.js';

export interface Label {
  readonly text: string;
  readonly point: Point;
  /** Of the mark that it names. */
  readonly radius: number;
  readonly colour?: string;
  /** Whether a ring picks its point out from a crowd. */
  readonly isRinged?: boolean;
  /** Whether it is the reader's choice, which stands out. */
  readonly isChosen?: boolean;
  /** The gene or gene set that a click on it chooses. */
  readonly item?: number;
}

const SIZE = 11;
const HEIGHT = 13;
const CELL = 4;
/** A label moves this many pixels further to uncover one cell that holds a point. */
const COST_OF_COVERING = 8;
/** And this many, so that its line does not cross another line or a labelled point. */
const COST_OF_CROSSING = 40;
/** Only the first has no line to its point. */
const GAPS = [3, 14, 26, 42, 62, 85];
/** Without a line, any other point must be this many pixels farther from a label than its own. */
const CLEARANCE = 3;
/** In eighths of a turn: beside first, since that reads best. */
const DIRECTIONS = [0, 4, 2, 6, 1, 3, 7, 5, 0.5, 3.5, 7.5, 4.5];

function overlap(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

function isWithin(inner: Box, { x, y, width, height }: Box): boolean {
  return (
    inner.x >= x &&
    inner.y >= y &&
    inner.x + inner.width <= x + width &&
    inner.y + inner.height <= y + height
  );
}

function around([x, y]: Point, radius: number): Box {
  return { x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius };
}

interface Place {
  readonly gap: number;
  readonly box: Box;
  /** The line from the point, and small boxes along it. */
  readonly leader: Point[];
  readonly trail: Box[];
}

function* placesFor({ point: [x, y], radius }: Label, width: number): Generator<Place> {
  for (const gap of GAPS) {
    for (const direction of DIRECTIONS) {
      const [right, up] = [Math.cos, Math.sin].map((part) => part((direction * Math.PI) / 4));
      const end: Point = [x + right * (radius + gap), y - up * (radius + gap)];
      const side = Math.max(-1, Math.min(1, 2 * right));
      const box = {
        x: end[0] + ((side - 1) * width) / 2,
        y: end[1] - ((up + 1) * HEIGHT) / 2,
        width,
        height: HEIGHT,
      };
      const trail = Array.from({ length: Math.floor(gap / 5) }, (_, step) =>
        around([end[0] - right * 5 * (step + 0.5), end[1] + up * 5 * (step + 0.5)], 1),
      );
      yield {
        gap,
        box,
        trail,
        leader: [[x + right * radius, y - up * radius], end],
      };
    }
  }
}

/** Returns a function that counts the cells of a coarse grid, within a box, that hold a point. */
function crowding(points: readonly Point[]): (box: Box) => number {
  const key = (x: number, y: number): number => Math.floor(x / CELL) * 4096 + Math.floor(y / CELL);
  const taken = new Set(points.map(([x, y]) => key(x, y)));
  return ({ x, y, width, height }) => {
    let count = 0;
    for (let across = x + CELL / 2; across < x + width; across += CELL) {
      for (let down = y; down < y + height; down += CELL) count += +taken.has(key(across, down));
    }
    return count;
  };
}

function distanceTo({ x, y, width, height }: Box, point: Point): number {
  const outside = (value: number, start: number, size: number): number =>
    Math.max(0, start - value, value - start - size);
  return Math.hypot(outside(point[0], x, width), outside(point[1], y, height));
}

/** Whether a reader can tell which point a label in this place names. */
function isPlain({ box, trail }: Place, { point }: Label, points: readonly Point[]): boolean {
  if (trail.length > 0) return true;
  const reach = distanceTo(box, point) + CLEARANCE;
  const isOwn = ([x, y]: Point): boolean => x === point[0] && y === point[1];
  return points.every((other) => isOwn(other) || distanceTo(box, other) > reach);
}

function ringShape({ point: [cx, cy], radius: r, isChosen }: Label): Shape {
  const style = { fill: 'none', stroke: INK, lineWidth: isChosen ? 2.5 : 0.9 };
  return { type: 'circle', shape: { cx, cy, r }, style };
}

/**
 * Puts each label, in order of importance, where it is near its point, hides no other label or
 * labelled point, and covers few other `points`. It has a line to its point unless that is clearly
 * the nearest. One that finds no place is left out.
 */
export function placeLabels(
  labels: readonly Label[],
  area: Box,
  { widest = 130, points = [] }: { readonly widest?: number; readonly points?: readonly Point[] },
): Shape[] {
  const marks = labels.map(({ point, radius }) => around(point, radius));
  const texts: Box[] = [];
  const hides = (box: Box, others: readonly Box[]): boolean =>
    others.some((other) => overlap(box, other));
  const covered = crowding(points);
  const allPoints = [...labels.map(({ point }) => point), ...points];
  return labels.flatMap((label) => {
    const { colour, isChosen, item } = label;
    const text = shorten(label.text, widest, SIZE);
    const best = Array.from(placesFor(label, textWidth(text, SIZE) * (isChosen ? 1.08 : 1) + 4))
      .filter(({ box }) => isWithin(box, area))
      .map((place) => ({
        ...place,
        cost:
          place.gap +
          COST_OF_COVERING * covered(place.box) +
          COST_OF_CROSSING * place.trail.filter((part) => hides(part, marks)).length,
      }))
      .sort((a, b) => a.cost - b.cost)
      .find(
        (place) =>
          !hides(place.box, marks) &&
          ![place.box, ...place.trail].some((part) => hides(part, texts)) &&
          isPlain(place, label, allPoints),
      );
    if (!best) return isChosen ? [ringShape(label)] : [];
    const { box, trail, leader } = best;
    texts.push(box);
    marks.push(...trail);
    const style = {
      size: SIZE,
      align: 'center',
      colour,
      isBold: isChosen,
      hasHalo: true,
      item,
    } as const;
    return [
      textShape(text, box.x + box.width / 2, box.y + HEIGHT / 2, style),
      ...(trail.length > 0 ? [lineShape(leader, INK, 0.8)] : []),
      ...(label.isRinged ? [ringShape(label)] : []),
    ];
  });
}
