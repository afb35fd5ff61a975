// A plot is defined once, and drawn on a canvas in the page or as SVG anywhere.
import type { EChartsOption, GraphicComponentOption, SeriesOption } from 'echarts';

/** A text that chooses a gene or a gene set. */
export interface Link {
  readonly item: number;
  readonly text: string;
  readonly box: Readonly<Record<'x' | 'y' | 'width' | 'height', number>>;
}

/** Drawn at a place in pixels. */
export type Shape = Exclude<GraphicComponentOption, { elements?: unknown }> & {
  readonly link?: Link;
};

/** Users' text reaches ECharts only as plain text: never as a template, a key or HTML. */
export interface Layer {
  readonly series: SeriesOption;
  /** The lines of an item's tooltip. */
  readonly describe?: (item: number) => readonly string[];
  /** The gene or gene set that a click on an item chooses. */
  readonly pick?: (item: number) => number;
}

export interface Drawing {
  readonly height: number;
  readonly axes: Pick<EChartsOption, 'grid' | 'xAxis' | 'yAxis' | 'visualMap'>;
  readonly layers: readonly Layer[];
  readonly shapes: readonly Shape[];
}

export interface Control {
  readonly key: string;
  readonly label: string;
  readonly options: readonly string[];
  readonly initial?: number;
  /** How many of the options exist, given the controls before it. By default all. */
  readonly available?: (choice: Choice) => number;
}

/** For each control's key, the index of an option. `gene` is the row of any gene to mark. */
export type Choice = Readonly<Record<string, number>>;

export interface Figure {
  /** The same in every comparison, and safe in a file name. */
  readonly name: string;
  /** Which gene or set it shows, to follow `name` in a file name. */
  readonly instance?: string;
  readonly title: string;
  /** Goes under the title, also in a file: what was compared or removed, and any cut-off. */
  readonly about?: (choice: Choice) => string;
  /** How to read it. */
  readonly caption: string;
  readonly isWide?: boolean;
  readonly marksGene?: boolean;
  readonly controls?: readonly Control[];
  draw(width: number, choice: Choice): Drawing;
}

/** Safe in a file name. */
export function fullName({ name, instance }: Figure, comparison?: string): string {
  return [name, instance, comparison].filter(Boolean).join('-');
}

/** Takes each option that is wanted if it exists, and gives the controls with only those that do. */
export function choose(
  figure: Figure,
  wanted: (key: string) => string | undefined,
): { choice: Record<string, number>; controls: Control[] } {
  const choice: Record<string, number> = {};
  const controls = (figure.controls ?? []).map((control) => {
    const options = control.options.slice(0, control.available?.(choice));
    const text = wanted(control.key);
    const at = text === undefined ? -1 : options.indexOf(text);
    choice[control.key] = at < 0 ? (control.initial ?? 0) : at;
    return { ...control, options };
  });
  return { choice, controls };
}
