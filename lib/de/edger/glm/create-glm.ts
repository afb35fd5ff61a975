import type { Layout } from '../../../model/layout.js';
import type { GeneGlm } from './gene-glm.js';
import { GeneralGlm } from './general-glm.js';
import { OneWayGlm } from './one-way-glm.js';
import { ScoringGlm } from './scoring-glm.js';

export function isOneWay(layout: Layout): boolean {
  return layout.columns === layout.cells;
}

export function createGlm(layout: Layout): GeneGlm {
  return isOneWay(layout) ? new OneWayGlm(layout) : new GeneralGlm(layout);
}

/** For counts to which a prior count has been added, so that none is zero. */
export function createFoldChangeGlm(layout: Layout): GeneGlm {
  return isOneWay(layout) ? new OneWayGlm(layout) : new ScoringGlm(layout);
}
