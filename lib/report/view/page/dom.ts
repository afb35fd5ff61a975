// Text enters the page only as text nodes, so no name can become markup.

import type { Changes, ViewState } from './state.js';

type Child = Node | string;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Readonly<Record<string, string>> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export function byId(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no element '${id}'.`);
  return found;
}

export function button(
  text: string,
  onClick: () => void,
  attributes: Readonly<Record<string, string>> = {},
): HTMLButtonElement {
  const made = element('button', { type: 'button', ...attributes }, text);
  made.addEventListener('click', onClick);
  return made;
}

export function labelledSelect(
  label: string,
  options: readonly string[],
  chosen: number,
  onChange: (index: number) => void,
): HTMLLabelElement {
  const select = element(
    'select',
    { 'aria-label': label, 'data-key': label },
    ...options.map((text) => element('option', {}, text)),
  );
  select.selectedIndex = chosen;
  select.addEventListener('change', () => {
    onChange(select.selectedIndex);
  });
  return element('label', {}, label, select);
}

/** A link to the view after some changes. `key` lets it keep the focus when it is made anew. */
export function viewLink(
  state: ViewState,
  changes: Changes,
  key: string,
  ...children: Child[]
): HTMLAnchorElement {
  const link = element('a', { href: state.addressWith(changes), 'data-key': key }, ...children);
  link.addEventListener('click', (event) => {
    link.href = state.addressWith(changes);
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    state.go(changes);
  });
  return link;
}

/** If one of the old children had the focus, the new one with its `data-key` gets it. */
export function refill(host: HTMLElement, children: readonly Child[]): void {
  const focused = host.querySelector<HTMLElement>(':focus')?.dataset.key;
  host.replaceChildren(...children);
  if (focused === undefined) return;
  const keyed = Array.from(host.querySelectorAll<HTMLElement>('[data-key]'));
  keyed.find(({ dataset }) => dataset.key === focused)?.focus({ preventScroll: true });
}

/** It says for a moment whether the browser allowed it. */
export function copyButton(what: string, textOf: () => string): HTMLButtonElement {
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(textOf());
      made.textContent = 'Copied';
    } catch {
      made.textContent = 'The browser refused';
    }
    setTimeout(() => (made.textContent = 'Copy'), 2000);
  };
  const made = button('Copy', () => void copy(), {
    'aria-label': `Copy ${what}`,
    'aria-live': 'polite',
  });
  return made;
}

export function download(name: string, text: string, type: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  element('a', { href, download: name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, 60_000);
}
