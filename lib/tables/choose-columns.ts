// Gives the columns of any table their roles. The user's word comes first, then a known layout, and
// then evidence in the headings and the values. Without evidence, or with two readings, it refuses.
import { invalidInput, invalidOption } from '../errors.js';
import { type Kind, kindOf, text, wholeNumber } from '../option-kinds.js';
import { choices } from '../suggestions.js';
import { excerpt, listed } from '../wording.js';
import { type Column, type Grid, nameOfColumn, showColumn } from './columns.js';
import { columnOfLayout } from './find-layout.js';
import type { Layout } from './layouts.js';

/** How strongly a column fits a role, if at all. */
export type Evidence = (column: Column) => number | boolean;

export interface Role {
  /** As in the table's flag for roles, and in layouts. */
  readonly name: string;
  /** Completes "as": `the gene IDs`. */
  readonly label: string;
  /** The strongest kind first. The first kind that any column has decides. */
  readonly evidence: readonly Evidence[];
  /** Why a column cannot have the role, whatever speaks for it: `holds row numbers`. */
  readonly objection?: (column: Column) => string | undefined;
  /** Whether it makes no difference which of two columns is taken. Equal ones never do. */
  readonly areAlike?: (one: Column, other: Column) => boolean;
  /** Set if two readings should leave the role open, for whatever needs it to refuse. */
  readonly isSeldomUsed?: boolean;
  /** What to type before the column, if the role has a flag of its own: `--id-column `. */
  readonly flag?: string;
}

/** For each role, a heading or the number of a column, from 1. */
export type GivenRoles<Name extends string = string> = Readonly<
  Partial<Record<Name, string | number>>
>;

export interface Instructions {
  /** The flag that takes `role=column`. */
  readonly flag: string;
  readonly given?: GivenRoles;
  readonly layout?: Layout;
}

/** Evidence this close to the best is as good. */
const CLOSE = 0.8;

export function rolesKind<const Name extends string>(
  names: readonly Name[],
): Kind<GivenRoles<Name>> {
  const isRole = ([name, column]: [string, unknown]): boolean =>
    names.includes(name as Name) && (text.accepts(column) || wholeNumber(1).accepts(column));
  return kindOf(
    `a heading or a number for any of the roles ${listed(names)}, as in ${names[0]}=2`,
    (value) => value instanceof Object && Object.entries(value).every(isRole),
    (argument, earlier = {}) => {
      const pairs = argument.split(/,(?=\s*\w+=)/).map((pair) => /^\s*(\w+)=(.*)$/s.exec(pair));
      if (!pairs.every((pair) => pair !== null)) return argument;
      return { ...(earlier as object), ...Object.fromEntries(pairs.map(([, a, b]) => [a, b])) };
    },
  );
}

/** Whether the user has named a column by one of these cells, which are then a header. */
export function namesAnyOf(given: GivenRoles | undefined, cells: readonly string[]): boolean {
  return Object.values(given ?? {}).some(
    (each) => !/^\d*$/.test(`${each ?? ''}`) && cells.includes(`${each}`),
  );
}

function areEqual(one: Column, other: Column): boolean {
  return one.cells.every((cell, row) => cell === other.cells[row]);
}

export class ColumnChooser {
  private readonly chosen = new Map<Column, string>();

  constructor(
    readonly grid: Grid,
    private readonly instructions: Instructions,
  ) {}

  /** The columns that have no role yet, and that the user has not set aside for one. */
  get free(): Column[] {
    const named = Object.values(this.instructions.given ?? {}).flatMap((each) => this.named(each));
    return this.grid.columns.filter(
      (column) => !this.chosen.has(column) && !named.includes(column),
    );
  }

  /** Whether the user or the layout says which column has a role. */
  isTold({ name }: Pick<Role, 'name'>): boolean {
    return (
      (this.instructions.given?.[name] ?? this.instructions.layout?.roles?.[name]) !== undefined
    );
  }

  /** Every column that could have a role, the likeliest first. None of them is taken. */
  candidates(role: Role): Column[] {
    const told = this.told(role);
    if (told) return [told];
    const found = role.evidence.flatMap((evidence) => this.fitting(role, evidence, 0));
    return [...new Set(found)];
  }

  optional(role: Role): Column | undefined {
    const column = this.told(role) ?? this.evident(role);
    if (column) this.take(column, role);
    return column;
  }

  required(role: Role): Column {
    const column = this.optional(role);
    if (column) return column;
    const { file, columns } = this.grid;
    const ruledOut = this.free.find((each) => role.objection?.(each));
    const finding = ruledOut
      ? `${showColumn(ruledOut)} ${role.objection?.(ruledOut) ?? ''}`
      : `it has ${listed(columns.map(showColumn), 5)}`;
    throw invalidInput(
      `${file} has no column that is sure to hold ${role.label}: ${finding}. ` +
        `If there is one, give ${this.flagOf(role)}COLUMN, with its heading or its number.`,
    );
  }

  take(column: Column, { label }: Pick<Role, 'label'>): void {
    this.chosen.set(column, label);
  }

  /** `'ID' as the gene IDs, 'Symbol' as their names`. */
  describe(): string {
    return Array.from(this.chosen, ([column, label]) => `${nameOfColumn(column)} as ${label}`).join(
      ', ',
    );
  }

  /** What to type to give a column a role. */
  private instructionFor(role: Role, column: Column): string {
    const isPlain =
      /^[\w.]*[a-z][\w.]*$/i.test(column.heading) && this.named(column.heading).length === 1;
    return `${this.flagOf(role)}${isPlain ? column.heading : column.at + 1}`;
  }

  private flagOf({ flag, name }: Role): string {
    return flag ?? `${this.instructions.flag} ${name}=`;
  }

  private named(name: string | number | undefined): Column[] {
    const { columns } = this.grid;
    const headed = columns.filter(({ heading }) => heading === name);
    return headed.length > 0 ? headed : columns.filter(({ at }) => at + 1 === Number(name));
  }

  private told(role: Role): Column | undefined {
    const { given, layout } = this.instructions;
    const name = given?.[role.name];
    if (name === undefined) {
      const column = layout && columnOfLayout(this.grid, layout.roles?.[role.name]);
      return column && this.free.includes(column) && !role.objection?.(column) ? column : undefined;
    }
    const column = this.only(role, this.named(name), areEqual);
    const other = column && this.chosen.get(column);
    if (column && !other) return column;
    const { file, columns } = this.grid;
    const headings = columns.map(({ heading }) => heading).filter(Boolean);
    const flag = this.flagOf(role).trim();
    if (other)
      throw invalidOption(`${flag} names the column of ${file} that holds ${other}. Name another.`);
    const advice =
      headings.length > 0
        ? choices(String(name), 'columns', headings)
        : `It has no header, so give a number up to ${columns.length}.`;
    throw invalidOption(`${file} has no column ${excerpt(String(name))} for ${flag}. ${advice}`);
  }

  private evident(role: Role): Column | undefined {
    for (const evidence of role.evidence) {
      const fitting = this.fitting(role, evidence, CLOSE);
      if (fitting.length === 0) continue;
      const isOpen =
        role.isSeldomUsed && fitting.slice(1).some((each) => !areEqual(each, fitting[0]));
      return isOpen ? undefined : this.only(role, fitting);
    }
    return undefined;
  }

  /** The free columns whose evidence is at least this share of the best, the best first. */
  private fitting({ objection }: Role, evidence: Evidence, share: number): Column[] {
    const scored = this.free
      .map((column) => ({ column, score: Number(evidence(column)) }))
      .filter(({ column, score }) => score > 0 && !objection?.(column))
      .sort((a, b) => b.score - a.score);
    return scored
      .filter(({ score }) => score >= share * scored[0].score)
      .map(({ column }) => column);
  }

  private only(
    role: Role,
    columns: readonly Column[],
    areAlike = role.areAlike,
  ): Column | undefined {
    const [first] = columns;
    const rival = columns
      .slice(1)
      .find((other) => !areAlike?.(first, other) && !areEqual(first, other));
    if (!rival) return columns.at(0);
    const readings = [first, rival].map(
      (column) => `${this.instructionFor(role, column)} for ${showColumn(column)}`,
    );
    throw invalidInput(
      `${this.grid.file} has two columns that could hold ${role.label}. Give ${readings.join(', or ')}.`,
    );
  }
}
