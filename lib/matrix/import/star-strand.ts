import type { Warning } from '../../errors.js';
import { grouped, percent } from '../../wording.js';
import { sampleView } from '../storage.js';

export type StarStrand = 0 | 1 | 2;

const COLUMN_NAMES = ['unstranded', 'forward', 'reverse'];
/** As in counting: stranded protocols put over 90% of reads on one strand, and others about half. */
const STRANDED_FROM = 0.8;
const UNSTRANDED_UP_TO = 0.6;
const FEWEST_TO_DECIDE = 20;

/** Chooses among STAR's three columns, which `counts` holds one after another. */
export function chooseStrand(
  file: string,
  counts: Float64Array,
  given: StarStrand | 'auto',
  warnings: Warning[],
): StarStrand {
  const [forward, reverse] = [1, 2].map((column) =>
    sampleView(counts, counts.length / 3, column).reduce((sum, count) => sum + count, 0),
  );
  const total = forward + reverse;
  const dominant = Math.max(forward, reverse) / total;
  const isStranded = total >= FEWEST_TO_DECIDE && dominant >= STRANDED_FROM;
  const isClear = isStranded || (total >= FEWEST_TO_DECIDE && dominant <= UNSTRANDED_UP_TO);
  const found = !isStranded ? 0 : forward > reverse ? 1 : 2;
  const evidence = `of ${grouped(total)} reads, ${percent(forward / total)} are forward and ${percent(reverse / total)} reverse`;
  const say = (code: string, level: Warning['level'], text: string): void => {
    warnings.push({ code, level, message: `${file}: ${evidence}, ${text}`, file });
  };
  if (given === 'auto' && isClear) {
    say('STAR_STRAND_CHOSEN', 'notice', `so STAR's ${COLUMN_NAMES[found]} column was read.`);
  } else if (given === 'auto') {
    say(
      'STAR_STRAND_UNCLEAR',
      'warning',
      "which fits no protocol well. STAR's unstranded column was read; --strand chooses another.",
    );
  } else if (isClear && given !== found) {
    say(
      'STAR_STRAND_CONTRADICTED',
      'warning',
      `which fits --strand ${COLUMN_NAMES[found]}, not ${COLUMN_NAMES[given]}.`,
    );
  }
  return given === 'auto' ? found : given;
}
