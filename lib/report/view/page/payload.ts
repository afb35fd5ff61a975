import { countsReader } from '../../shared/count-code.js';
import type { Payload, ReportData } from '../../shared/data.js';
import { byId } from './dom.js';

function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

/** The counts are most of the file, and stay as text until a gene's are needed. */
export async function readPayload(): Promise<Payload> {
  const packed = new Blob([decodeBase64(byId('report-data').textContent)]);
  const json = new Response(packed.stream().pipeThrough(new DecompressionStream('deflate')));
  const { data, sizes } = (await json.json()) as { data: ReportData; sizes: number[] };
  if (document.readyState === 'loading') {
    await new Promise((resolve) => {
      document.addEventListener('DOMContentLoaded', resolve);
    });
  }
  const counts = byId('report-counts').textContent;
  const bytesAt = (start: number, end: number): Uint8Array =>
    decodeBase64(counts.slice(4 * Math.floor(start / 3), 4 * Math.ceil(end / 3))).subarray(
      start % 3,
      (start % 3) + end - start,
    );
  return { data, countsOf: countsReader(sizes, data.samples.sizeFactors, bytesAt) };
}
