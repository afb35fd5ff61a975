/* eslint-disable @typescript-eslint/no-require-imports -- a run loads one format's code only */
import type * as Bed from './bed-scanner.js';
import { GffScanner } from './gff-scanner.js';
import type * as Saf from './saf-scanner.js';
import type { ScanPlan } from './scan-plan.js';
import type { Scanner } from './scanner.js';

export function createScanner(plan: ScanPlan): Scanner {
  switch (plan.format) {
    case 'SAF':
      return new (require('./saf-scanner.js') as typeof Saf).SafScanner(plan);
    case 'BED':
      return new (require('./bed-scanner.js') as typeof Bed).BedScanner(plan);
    default:
      return new GffScanner(plan);
  }
}
