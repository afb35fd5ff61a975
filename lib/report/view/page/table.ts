import { counted, grouped, listed } from '../../../wording.js';
import type { Chooser } from './choosers.js';
import { button, copyButton, download, element, labelledSelect, refill, viewLink } from './dom.js';
import type { Changes, ViewState } from './state.js';
import {
  type Column,
  type Query,
  queryOf,
  type Selection,
  selectRows,
  type TableContent,
  tabSeparatedRows,
} from './table-rows.js';

const PAGE_ROWS = 12;

export function classOf({ value, isMinor }: Column): string {
  return `${value ? 'number' : 'text'}${isMinor ? ' minor' : ''}`;
}

/** `wrap` may put a cell's text into another element. */
export function cellsOf(
  { columns }: TableContent,
  row: number,
  wrap: (text: string, column: number) => Node | string = (text) => text,
): HTMLElement[] {
  return columns
    .filter(({ isHidden }) => !isHidden)
    .map((column, at) => {
      const text = column.text(row);
      const kind = `${classOf(column)} ${column.className?.(row) ?? ''}`;
      return element('td', { class: kind, ...(!column.value && { title: text }) }, wrap(text, at));
    });
}

/** A page of whichever table the view's state calls for, with its search, filters and exports. */
export class Table {
  private readonly about = element('p', { class: 'about' });
  private readonly search: HTMLInputElement;
  private readonly kinds = element('span');
  private readonly limits = element('div', { class: 'controls' });
  private readonly limitInputs = new Map<string, HTMLInputElement>();
  private readonly notice = element('p', { class: 'notice', role: 'alert' });
  private readonly table = element('table');
  private readonly status = element('span', { role: 'status' });
  private readonly turns = [-1, 1].map((by) =>
    button(by < 0 ? 'Previous' : 'Next', this.turn.bind(this, by)),
  );
  readonly element: HTMLElement;
  /** Kept only so that turning a page does not search again. */
  private last: { content: TableContent; query: string; selection: Selection } | undefined;
  private page = 0;

  constructor(
    private readonly state: ViewState,
    private readonly noun: string,
    contentOf: () => TableContent | undefined,
    private readonly chooser?: Chooser,
  ) {
    this.table.ariaLabel = noun;
    this.search = this.createInput('search', {
      type: 'search',
      placeholder: `Search ${noun}, or paste a list`,
      'aria-label': `Search ${noun}`,
    });
    this.search.addEventListener('keydown', ({ key }) => {
      const first = this.last?.selection.rows.at(0);
      if (key === 'Enter' && chooser && first !== undefined) state.go(chooser.changesFor(first));
    });
    this.element = element(
      'div',
      { class: 'card table', 'data-table': noun },
      this.about,
      element('div', { class: 'controls' }, this.search, this.kinds),
      this.limits,
      this.notice,
      element('div', { class: 'scroller' }, this.table),
      element(
        'footer',
        {},
        this.status,
        ...this.turns,
        copyButton(noun, this.text.bind(this)),
        button('Download', this.save.bind(this), { 'aria-label': `Download ${noun}` }),
      ),
    );
    state.follow(() => {
      const content = contentOf();
      this.element.hidden = !content;
      if (content) this.show(content);
    });
  }

  /** Whatever changes the rows starts them at the first page. */
  private narrow(changes: Changes): void {
    const entries = Object.entries({ ...changes, page: '1' });
    this.state.adjust(
      Object.fromEntries(entries.map(([key, value]) => [`${this.noun}.${key}`, value])),
    );
  }

  private turn(by: number): void {
    this.state.adjust({ [`${this.noun}.page`]: String(this.page + by + 1) });
  }

  private text(): string {
    return this.last ? tabSeparatedRows(this.last.content, this.last.selection.rows) : '';
  }

  private save(): void {
    const name = [this.noun, this.last?.content.about?.name].filter(Boolean).join('-');
    download(`${name}.tsv`, this.text(), 'text/tab-separated-values');
  }

  private createInput(key: string, attributes: Readonly<Record<string, string>>): HTMLInputElement {
    const input = element('input', attributes);
    input.addEventListener('input', () => {
      this.narrow({ [key]: input.value });
    });
    return input;
  }

  /** The inputs stay in place, so that typing is not disturbed. */
  private showControls({ about, kinds = [], limits = [] }: TableContent, query: Query): void {
    this.about.textContent = about?.text ?? '';
    const labels = kinds.map(({ label }) => label);
    const choose = (at: number): void => {
      this.narrow({ show: at > 0 ? labels[at] : undefined });
    };
    refill(
      this.kinds,
      labels.length > 0
        ? [labelledSelect('Show', labels, Math.max(0, labels.indexOf(query.kind ?? '')), choose)]
        : [],
    );
    for (const { key, label } of limits.filter((limit) => !this.limitInputs.has(limit.key))) {
      const input = this.createInput(key, { type: 'number', step: 'any', min: '0' });
      this.limitInputs.set(key, input);
      this.limits.append(element('label', {}, label, input));
    }
    for (const [key, input] of [['search', this.search] as const, ...this.limitInputs]) {
      const value = this.state.get(`${this.noun}.${key}`) ?? '';
      if (input.value !== value) input.value = value;
      input.disabled = input !== this.search && limits.every((limit) => limit.key !== key);
    }
  }

  private showNotice(
    content: TableContent,
    { rows, hidden, unknown }: Selection,
    chosen: number | undefined,
  ): void {
    const nameOf = (row: number): string => content.columns[0].text(row);
    const keys = ['show', ...(content.limits ?? []).map(({ key }) => key)];
    const clear = (): void => {
      this.narrow(Object.fromEntries(keys.map((key) => [key, undefined])));
      this.search.focus();
    };
    const isChosenOut = chosen !== undefined && !rows.includes(chosen) && !hidden.includes(chosen);
    const parts = [
      unknown.length > 0 && `Not found: ${listed(unknown, 30)}. `,
      isChosenOut && `${nameOf(chosen)} is chosen, but is not among these. `,
      hidden.length > 0 &&
        `The filters hide ${hidden.length > 1 ? `${grouped(hidden.length)} matches` : 'a match'}: ${listed(hidden.map(nameOf), 4)}. `,
      hidden.length > 0 && button('Clear the filters', clear),
    ];
    this.notice.replaceChildren(...parts.filter((part) => part !== false));
  }

  private createHeader(column: Column, sort: string | undefined): HTMLElement {
    const { title } = column;
    const order = sort === title ? 'ascending' : sort === `-${title}` ? 'descending' : undefined;
    const resort = (): void => {
      this.narrow({ sort: sort === title ? `-${title}` : title });
    };
    return element(
      'th',
      { scope: 'col', class: classOf(column), ...(order && { 'aria-sort': order }) },
      button(title, resort, { 'data-key': `sort ${title}` }),
    );
  }

  private createRow(content: TableContent, row: number, chosen: number | undefined): HTMLElement {
    const changes = this.chooser?.changesFor(row);
    if (!changes) return element('tr', {}, ...cellsOf(content, row));
    const cells = cellsOf(content, row, (text, at) =>
      at > 0 ? text : viewLink(this.state, changes, String(row), text),
    );
    const line = element(
      'tr',
      { class: 'choosable', 'aria-current': String(row === chosen) },
      ...cells,
    );
    line.addEventListener('click', ({ target }) => {
      // A click that ends a selection of text is no choice.
      if (!(target instanceof HTMLAnchorElement) && getSelection()?.isCollapsed !== false)
        this.state.go(changes);
    });
    return line;
  }

  private show(content: TableContent): void {
    const query = queryOf(content, this.state);
    const key = JSON.stringify(query);
    if (this.last?.content !== content || this.last.query !== key)
      this.last = { content, query: key, selection: selectRows(content, query) };
    const { rows } = this.last.selection;
    const chosen = this.chooser?.chosen();
    const wanted =
      Math.floor(
        Number(this.state.get(`${this.noun}.page`) ?? rows.indexOf(chosen ?? -1) / PAGE_ROWS + 1),
      ) - 1;
    this.page = Math.max(0, Math.min(wanted || 0, Math.ceil(rows.length / PAGE_ROWS) - 1));
    const start = this.page * PAGE_ROWS;
    const end = Math.min(rows.length, start + PAGE_ROWS);
    this.showControls(content, query);
    this.showNotice(content, this.last.selection, chosen);
    const headers = content.columns
      .filter(({ isHidden }) => !isHidden)
      .map((column) => this.createHeader(column, query.sort));
    refill(this.table, [
      element('thead', {}, element('tr', {}, ...headers)),
      element(
        'tbody',
        {},
        ...rows.slice(start, end).map((row) => this.createRow(content, row, chosen)),
      ),
    ]);
    this.status.textContent = rows.length
      ? `${grouped(start + 1)}–${grouped(end)} of ${counted(rows.length, this.noun.slice(0, -1))}`
      : `No ${this.noun} match`;
    this.turns[0].disabled = start === 0;
    this.turns[1].disabled = end === rows.length;
    for (const turn of this.turns) turn.hidden = rows.length <= PAGE_ROWS;
  }
}
