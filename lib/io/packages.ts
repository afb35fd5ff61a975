// The packages that read and write files. Most runs need none of them, and some are ES modules,
// which early releases of Node 20 cannot require. So the build bundles each into a CommonJS file of
// its own (see scripts/bundles.js), and it is loaded on first use.
import { join } from 'node:path';

import type * as Encoding from '@exodus/bytes/encoding.js' with { 'resolution-mode': 'import' };
import type * as Crc from 'crc-32';
import type * as Csv from 'csv-parse/sync';
import type * as Hucre from 'hucre/xlsx' with { 'resolution-mode': 'import' };
import type * as Chardet from 'jschardet';
import type * as Saxen from 'saxen';
import type * as Yauzl from 'yauzl';

import { PACKAGE_ROOT } from '../package-root.js';

interface Packages {
  encoding: Pick<typeof Chardet, 'chardet'> &
    Pick<typeof Encoding, 'getBOMEncoding' | 'legacyHookDecode' | 'normalizeEncoding'>;
  csv: Pick<typeof Csv, 'parse'>;
  'read-xlsx': Pick<typeof Yauzl & typeof Saxen, 'fromBufferPromise' | 'Parser'>;
  checksum: { crc32: typeof Crc.buf };
  'write-xlsx': Pick<typeof Hucre, 'writeXlsxStream'>;
}

export function loadPackage<Name extends keyof Packages>(name: Name): Packages[Name] {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it is loaded on first use
  return require(join(PACKAGE_ROOT, `dist/lib/package-${name}.cjs`)) as Packages[Name];
}
