import { invalidOption } from '../errors.js';

/** The positions of names, looked up on demand since a matrix may have millions of rows. */
export class Axis {
  private static readonly REPEATED = -1;
  private positions: Map<string, number> | undefined;

  constructor(
    private readonly kind: string,
    private readonly names: readonly string[],
  ) {}

  positionOf(key: number | string): number {
    const position = typeof key === 'number' ? key : this.lookUp(key);
    if (position !== undefined && position in this.names) return position;
    const problem =
      typeof key === 'string' && position === Axis.REPEATED
        ? `more than one ${this.kind} named '${key}'. Select it by index`
        : `no ${this.kind} ${typeof key === 'number' ? `at index ${key}` : `named '${key}'`}`;
    throw invalidOption(`The matrix has ${problem}.`);
  }

  private lookUp(name: string): number | undefined {
    if (!this.positions) {
      const positions = new Map<string, number>();
      this.names.forEach((each, at) =>
        positions.set(each, positions.has(each) ? Axis.REPEATED : at),
      );
      this.positions = positions;
    }
    return this.positions.get(name);
  }
}
