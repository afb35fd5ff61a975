import { join } from 'node:path';

/** The installed package's folder. The bundled CLI lies beside this file, so it finds it too. */
export const PACKAGE_ROOT = join(__dirname, '../..');
