// What is shown of the chosen gene, and of the chosen gene set.
import { GeneFlag } from '../../../de/gene-tests.js';
import { counted } from '../../../wording.js';
import type { ContrastData, GeneData, Payload, SetData } from '../../shared/data.js';
import { changeText, geneLabel, pText, setLabel } from '../../shared/wording.js';
import type { Figure } from '../drawing/figure.js';
import { geneFigure } from '../plots/gene-counts.js';
import type { Card } from './card.js';
import type { Chooser } from './choosers.js';
import { button, element, viewLink } from './dom.js';
import type { ViewState } from './state.js';

const FLAG_NOTES = [
  [GeneFlag.AllZero, 'It has no reads, and was not tested.'],
  [GeneFlag.Outlier, 'One extreme count dominates it, so it was not tested.'],
  [GeneFlag.Filtered, 'It is too weakly expressed, and was not tested.'],
  [GeneFlag.NotConverged, 'Its fit did not converge, so treat its figures with care.'],
  [GeneFlag.Replaced, 'An extreme count, shown here, was replaced for the test.'],
] as const;

function describeResult(
  { title, log2FoldChange, padj, flags }: ContrastData,
  row: number,
): string[] {
  const change = log2FoldChange?.[row] ?? null;
  return [
    `${title}.`,
    ...(change === null ? [] : [`log2 fold change: ${changeText(change)}.`]),
    ...(padj[row] === null ? [] : [`Adjusted p: ${pText(padj[row])}.`]),
    FLAG_NOTES.find(([bit]) => flags[row] & bit)?.[1] ?? '',
  ];
}

export function geneWithResult(
  payload: Payload,
  contrast: ContrastData | undefined,
  row: number,
): Figure {
  const description = payload.data.genes.descriptions?.[row];
  const sentences = [
    description ? `${description}.` : '',
    ...(contrast ? describeResult(contrast, row) : []),
  ];
  return {
    ...geneFigure(payload, row, contrast?.variable ?? 0),
    about: () => sentences.join(' ').trim(),
  };
}

/**
 * Returns the card's place in the page. If a gene is chosen while that is out of view, the card floats
 * in a corner until it is closed or its place comes into view. So choosing never scrolls.
 */
export function floatingSlot(card: Card, state: ViewState, genes: Chooser): HTMLElement {
  const slot = element('div', { class: 'slot' }, card.element);
  const close = (): void => {
    if (slot.matches('.floating')) state.adjust({ closed: 'yes' });
  };
  card.header.append(button('Close', close, { class: 'close' }));
  addEventListener('keydown', ({ key }) => {
    if (key === 'Escape') close();
  });
  // It keeps to the side that the reader is not working on.
  const turnFrom = ({ target }: Event): void => {
    if (!(target instanceof Element) || slot.contains(target)) return;
    slot.classList.toggle(
      'left',
      (target.closest('.card') ?? target).getBoundingClientRect().left > innerWidth / 2 - 20,
    );
  };
  addEventListener('click', turnFrom, { capture: true });
  let isAway = true;
  const onMove = (entries: IntersectionObserverEntry[]): void => {
    isAway = !entries[entries.length - 1].isIntersecting;
    if (!isAway) close();
  };
  new IntersectionObserver(onMove, { rootMargin: '-200px 0px' }).observe(slot);
  state.follow(() => {
    slot.classList.toggle(
      'floating',
      genes.chosen() !== undefined && !state.get('closed') && isAway,
    );
  });
  return slot;
}

/** Every driving gene of a set, with its direction. */
export function describeDrivers(
  set: SetData,
  data: GeneData,
  state: ViewState,
  genes: Chooser,
): HTMLElement[] {
  const items = set.drivers.map(({ row, sign }) => {
    const direction = sign > 0 ? 'up' : sign < 0 ? 'down' : '';
    const arrow = direction
      ? [
          element(
            'span',
            { class: direction, role: 'img', 'aria-label': direction },
            sign > 0 ? '↑' : '↓',
          ),
        ]
      : [];
    return element(
      'li',
      {},
      viewLink(state, genes.changesFor(row), String(row), geneLabel(data, row)),
      ...arrow,
    );
  });
  const summary =
    items.length > 0
      ? `Of its ${counted(set.size, 'gene')}, ${items.length} ${items.length > 1 ? 'drive' : 'drives'} the result, the strongest first.`
      : `None of its ${counted(set.size, 'gene')} is significant.`;
  return [
    element('h3', {}, setLabel(set)),
    element(
      'p',
      { class: 'about' },
      `${set.isSignificant ? '' : 'This set is not significant. '}${summary}`,
    ),
    element('ul', { class: 'drivers' }, ...items),
  ];
}
