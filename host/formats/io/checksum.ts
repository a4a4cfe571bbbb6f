import zlib from 'node:zlib';
import { Crc32 } from '../../../shared/math/crc32.js';

const portable = new Crc32();

/** zlib's CRC-32. Node has its own, much faster one from 20.15 on. */
export const checksumOf = (bytes: Uint8Array): number =>
  zlib.crc32?.(bytes) ?? portable.of(bytes, 0, bytes.length) >>> 0;
