import { loadPackage } from '../../io/packages.js';
import { annotationCalls } from '../native.js';

/** A running CRC-32. The addon's is twenty times as fast, but reading an index does not need it. */
export class Checksum {
  value = 0;
  private readonly crc32 = (annotationCalls() ?? loadPackage('checksum')).crc32;

  add(bytes: Uint8Array): this {
    this.value = this.crc32(bytes, this.value) >>> 0;
    return this;
  }
}
