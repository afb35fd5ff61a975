// A level such as A+B, KO-LPS or 1,25-D3 also reads as an expression or a list. Each place where
// one stands in a contrast is tried both ways.
import { TallyseqError } from '../errors.js';
import type { Contrast, Design } from './design.js';
import { factorsIn } from './level-means.js';
import type { Refuse } from './syntax.js';

/** Each doubles the readings. Any further ones are taken for names. */
const MOST_PLACES = 8;

/** Others, such as `factor(dose)10` and `aB:cD`, can only be names. */
function isArithmetic(name: string): boolean {
  return /[-+*/,]/.test(name);
}

function patternOfOddNames(design: Design): RegExp {
  const levels = factorsIn(design).flatMap(({ name, levels: own }) =>
    own.flatMap((level) => [name + level, level]),
  );
  const names = [...new Set([...design.coefficients, ...levels])]
    .filter((name) => /[^\p{L}\p{M}\p{N}._]/u.test(name) && !name.includes('`'))
    .sort((a, b) => b.length - a.length)
    .map((name) => name.replace(/[^\w\u0080-\uffff]/g, '\\$&'));
  const inName = '[\\w.:`\\u0080-\\uffff]';
  return RegExp(`\`[^\`]*\`|(?<!${inName})(${names.join('|') || '(?!)'})(?!${inName})`, 'g');
}

/** The text with its odd names in backticks, in every combination. The first has them all so. */
function spellingsOf(design: Design, text: string): string[] {
  const pattern = patternOfOddNames(design);
  const places = [...text.matchAll(pattern)].filter(([, name = '']) => isArithmetic(name)).length;
  return Array.from({ length: 2 ** Math.min(places, MOST_PLACES) }, (_, bare) => {
    let place = 0;
    return text.replace(pattern, (found, name?: string) =>
      !name || (isArithmetic(name) && place < MOST_PLACES && (bare >> place++) & 1)
        ? found
        : `\`${name}\``,
    );
  });
}

/** The one contrast that the text can mean. `read` throws for a spelling that means none. */
export function onlyReading(
  design: Design,
  text: string,
  read: (spelling: string) => Contrast,
  refuse: Refuse,
): Contrast {
  const faults: TallyseqError[] = [];
  const readings = spellingsOf(design, text).flatMap((spelling) => {
    try {
      return [{ spelling, contrast: read(spelling) }];
    } catch (error) {
      if (!(error instanceof TallyseqError)) throw error;
      faults.push(error);
      return [];
    }
  });
  if (readings.length === 0) throw faults[0];
  const [{ spelling, contrast }] = readings;
  const other = readings.find((each) =>
    each.contrast.weights.some((weight, at) => Math.abs(weight - contrast.weights[at]) > 1e-12),
  );
  if (!other) return contrast;
  return refuse(
    `It can be read in two ways. For the level, write it in backticks: ${spelling}. ` +
      `For arithmetic, put spaces around the signs: ${other.spelling.replace(/`[^`]*`| ?([+-]) ?/g, (found, sign?: string) => (sign ? ` ${sign} ` : found))}.`,
  );
}
