import { type Channel, MCAP_MAGIC, McapStreamReader, Opcode } from '@mcap/core';
import { checksumOf } from '../io/checksum.js';

export interface McapVisitor {
  onChannel(channel: Channel): void;
  /** `data` is a view, good only during the call. */
  onMessage(channelId: number, publishSeconds: number, data: Uint8Array): void;
}

// Offsets in a record, whose opcode and length come first. See mcap.dev/spec.
const HEAD_BYTES = 9;
const MESSAGE = { channelId: 9, publishTime: 23, data: 31 };
const CHUNK = { crc: 33, compressionLength: 37, compression: 41 };
/** Ours are under a megabyte, and a long recording's summary is in records of its own. */
const LONGEST_RECORD = 1 << 28;

const readLength = (bytes: Buffer, at: number): number => bytes.readUInt32LE(at) + bytes.readUInt32LE(at + 4) * 2 ** 32;

/**
 * Walks the records of an MCAP stream. The library's reader copies each message, wanted or not, and gives up at the
 * first damaged chunk. This one steps over both.
 */
export class McapScanner {
  /** `lost` when the lengths of the records no longer make sense. */
  state: 'reading' | 'ended' | 'lost' | 'compressed' = 'reading';
  damagedChunks = 0;
  private waiting: Uint8Array[] = [];
  private waitingBytes = 0;
  private skip: number = MCAP_MAGIC.length;
  private needed = this.skip + HEAD_BYTES;

  constructor(private readonly visitor: McapVisitor) {}

  push(more: Uint8Array): void {
    this.waiting.push(more);
    this.waitingBytes += more.length;
    if (this.waitingBytes < this.needed) return;
    const bytes = Buffer.concat(this.waiting);
    const rest = bytes.subarray(this.scan(bytes, this.skip, false));
    this.skip = 0;
    this.waiting = [rest];
    this.waitingBytes = rest.length;
    this.needed = HEAD_BYTES + (rest.length < HEAD_BYTES ? 0 : readLength(rest, 1));
    if (this.needed > LONGEST_RECORD && this.state === 'reading') this.state = 'lost';
  }

  /** Visits the whole records from `start` on, and returns where they end. */
  private scan(bytes: Buffer, start: number, inChunk: boolean): number {
    let at = start;
    while (this.state === 'reading' && at + HEAD_BYTES <= bytes.length) {
      const [opcode, end] = [bytes[at], at + HEAD_BYTES + readLength(bytes, at + 1)];
      if (end > bytes.length) break;
      if (opcode === Opcode.MESSAGE && end >= at + MESSAGE.data) {
        const seconds = readLength(bytes, at + MESSAGE.publishTime) / 1e9;
        const data = new Uint8Array(bytes.buffer, bytes.byteOffset + at + MESSAGE.data, end - at - MESSAGE.data);
        this.visitor.onMessage(bytes.readUInt16LE(at + MESSAGE.channelId), seconds, data);
      } else if (opcode === Opcode.CHANNEL) this.scanChannel(bytes.subarray(at, end));
      else if (opcode === Opcode.CHUNK && !inChunk) this.scanChunk(bytes.subarray(at, end));
      else if (opcode === Opcode.DATA_END) this.state = 'ended';
      // Zeros are what a file holds where a power cut kept its data from the disk.
      else if (opcode === 0) this.state = 'lost';
      at = end;
    }
    return at;
  }

  private scanChannel(record: Buffer): void {
    const reader = new McapStreamReader({ noMagicPrefix: true });
    let channel: Channel;
    try {
      reader.append(record);
      channel = reader.nextRecord() as Channel;
    } catch {
      this.state = 'lost';
      return;
    }
    this.visitor.onChannel(channel);
  }

  private scanChunk(record: Buffer): void {
    const nameLength = record.length < CHUNK.compression ? record.length : record.readUInt32LE(CHUNK.compressionLength);
    const records = record.subarray(CHUNK.compression + nameLength + 8);
    if (/^(zstd|lz4)$/.test(record.toString('latin1', CHUNK.compression, CHUNK.compression + nameLength)))
      this.state = 'compressed';
    // A checksum of zero means that there is none.
    else if (records.length > 0 && [0, checksumOf(records)].includes(record.readUInt32LE(CHUNK.crc)))
      this.scan(records, 0, true);
    else this.damagedChunks++;
  }
}
