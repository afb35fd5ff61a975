// The order of featureCounts' .jcounts file.

const LETTERED_CHROMOSOMES: Readonly<Record<string, number>> = { X: 90, Y: 91, M: 99 };

function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

function chromosomeNumber(name: string): number {
  const [, prefixed, bare] = /^chr([XYM])|^([XYM])(?![A-Za-z\d])/.exec(name) ?? [];
  const number = LETTERED_CHROMOSOMES[prefixed || bare] || parseInt(name.replace(/^chr/, ''), 10);
  return number > 0 && number < 2 ** 31 ? number : 0;
}

/** Scaffolds, then the numbered chromosomes, X, Y and M. */
export function compareContigs(a: string, b: string): number {
  return chromosomeNumber(a) - chromosomeNumber(b) || a.length - b.length || compareText(a, b);
}

interface Sites {
  readonly left: number;
  readonly right: number;
}

/** The left sites are ordered as numbers, but the right ones as text. */
export function compareSites(a: Sites, b: Sites): number {
  return a.left - b.left || compareText(String(a.right), String(b.right));
}
