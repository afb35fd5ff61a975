import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { deflate, inflateSync } from 'node:zlib';

import { invalidInput } from '../errors.js';
import { PACKAGE_ROOT } from '../package-root.js';
import { packedCounts } from './content/genes.js';
import type { Study } from './content/study.js';
import { countsReader } from './shared/count-code.js';
import type { Payload, ReportData } from './shared/data.js';
import { printable } from './shared/wording.js';
import { Markup, markup } from './text/markup.js';
import { pageBody, type ReportText } from './text/sections.js';

/** The build makes these from lib/report/view. */
export const VIEW_SCRIPT = join(PACKAGE_ROOT, 'dist/lib/report-view.cjs');
const VIEW_STYLE = join(PACKAGE_ROOT, 'dist/lib/report-view.css');

/** It rises whenever the plots can no longer be drawn from the data of an earlier page. */
const DATA_VERSION = 1;

/** Every name in it is made fit for a label. */
function printableJson(value: unknown): string {
  return JSON.stringify(value, (_, each: unknown) => {
    return typeof each === 'string' ? printable(each) : each;
  });
}

function hashSource(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}

export async function assemblePage(study: Study, text: ReportText): Promise<string> {
  const { bytes, sizes } = packedCounts(study.input.counts, study.depths);
  const data = await promisify(deflate)(
    printableJson({ version: DATA_VERSION, data: study.data, sizes }),
  );
  const style = await readFile(VIEW_STYLE, 'utf8');
  const script = `${await readFile(VIEW_SCRIPT, 'utf8')}\nreportView.startPage();`;
  // Nothing may be fetched or evaluated, and no script or style but these two may run.
  const policy = `default-src 'none'; script-src ${hashSource(script)}; style-src ${hashSource(style)}; img-src data:; base-uri 'none'; form-action 'none'`;
  const base64 = (content: Uint8Array): Markup =>
    new Markup(Buffer.from(content).toString('base64'));
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${new Markup(policy)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${text.title}</title>
<link rel="icon" href="data:,">
<style>${new Markup(style)}</style>
</head>
<body>
${pageBody(study, text)}
<script type="text/plain" id="report-data">${base64(data)}</script>
<script>${new Markup(script)}</script>
<script type="text/plain" id="report-counts">${base64(bytes)}</script>
</body>
</html>
`.source;
}

/** What a page's plots are drawn from. `file` is for messages. */
export function payloadOfPage(html: string, file: string): Payload {
  const [packed, counts] = ['data', 'counts'].map((name) => {
    const opening = `<script type="text/plain" id="report-${name}">`;
    const start = html.indexOf(opening);
    const end = start < 0 ? -1 : html.indexOf('</script>', start);
    return end < 0 ? undefined : Buffer.from(html.slice(start + opening.length, end), 'base64');
  });
  let stored: { version?: number; data: ReportData; sizes: number[] };
  try {
    if (!packed || !counts) throw new Error('It has no data.');
    stored = JSON.parse(inflateSync(packed).toString()) as typeof stored;
  } catch {
    throw invalidInput(
      `${file} is no report of tallyseq, or is cut short or damaged. Copy it again, or repeat the run.`,
    );
  }
  const { version, data, sizes } = stored;
  if (version !== DATA_VERSION)
    throw invalidInput(
      `${file} is from another version of tallyseq. Repeat the run, whose command is in run.json.`,
    );
  return {
    data,
    countsOf: countsReader(sizes, data.samples.sizeFactors, (start, end) =>
      counts.subarray(start, end),
    ),
  };
}
