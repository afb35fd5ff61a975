// The packages for files and for plots. Many runs need none of them, and some are ES modules,
// which early releases of Node 20 cannot require. So the build bundles each into a CommonJS file of
// its own (see scripts/bundles.js), and it is loaded on first use.
import { join } from 'node:path';

import type * as Encoding from '@exodus/bytes/encoding.js' with { 'resolution-mode': 'import' };
import type * as Resvg from '@resvg/resvg-wasm';
import type * as Crc from 'crc-32';
import type * as Csv from 'csv-parse/sync';
import type * as Hdf5 from 'h5wasm' with { 'resolution-mode': 'import' };
import type * as Hucre from 'hucre/xlsx' with { 'resolution-mode': 'import' };
import type * as Chardet from 'jschardet';
import type PDFDocument from 'pdfkit';
import type * as Saxen from 'saxen';
import type * as Umap from 'umap-js';
import type * as Yauzl from 'yauzl';
import type * as Yazl from 'yazl';

import { PACKAGE_ROOT } from '../package-root.js';

interface Packages {
  encoding: Pick<typeof Chardet, 'chardet'> &
    Pick<typeof Encoding, 'getBOMEncoding' | 'legacyHookDecode' | 'normalizeEncoding'>;
  csv: Pick<typeof Csv, 'parse'>;
  'read-xlsx': Pick<typeof Yauzl & typeof Saxen, 'fromBufferPromise' | 'Parser'>;
  umap: Pick<typeof Umap, 'UMAP'>;
  checksum: { crc32: typeof Crc.buf };
  'write-xlsx': Pick<typeof Hucre & typeof Yazl, 'writeXlsx' | 'writeXlsxStream' | 'ZipFile'>;
  hdf5: Pick<typeof Hdf5, 'Dataset' | 'File' | 'Group' | 'ready'>;
  /** Arimo, which has the widths of Arial and Helvetica. */
  fonts: Record<'regular' | 'bold', Uint8Array>;
  pdf: {
    PDFDocument: typeof PDFDocument;
    /** PDFKit takes the result in place of a font's path, though its types do not say so. */
    openFont: (bytes: Uint8Array) => string;
    addSvg: (
      document: PDFKit.PDFDocument,
      svg: string,
      x: number,
      y: number,
      options: object,
    ) => void;
  };
  png: Pick<typeof Resvg, 'initWasm' | 'Resvg'> & { wasm: Uint8Array };
}

export function loadPackage<Name extends keyof Packages>(name: Name): Packages[Name] {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it is loaded on first use
  return require(join(PACKAGE_ROOT, `dist/lib/package-${name}.cjs`)) as Packages[Name];
}
