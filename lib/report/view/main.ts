// The entry point of the bundle that runs in the report's page, and in Node.js to write SVG.
import type { ReportView } from '../shared/data.js';
import { offerPlots as offer } from './offer-plots.js';
import { startPage as start } from './page/page.js';

export const offerPlots: ReportView['offerPlots'] = offer;
export const startPage: ReportView['startPage'] = start;
