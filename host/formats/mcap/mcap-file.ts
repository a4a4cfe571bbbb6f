import { closeSync, ftruncateSync, openSync, writeSync } from 'node:fs';
import { type Channel, McapChunkBuilder, McapRecordBuilder, Opcode, type Schema } from '@mcap/core';
import { checksumOf } from '../io/checksum.js';

const LARGEST_CHUNK_BYTES = 1 << 19;

const LIBRARY = 'pharos-tracker';

export interface ChannelPlan extends Omit<Channel, 'id' | 'schemaId'> {
  schema: Omit<Schema, 'id'>;
}

/**
 * An indexed MCAP file that grows in place, one whole chunk at a time, so that it can be read at any moment. The
 * library's own writer ends a chunk only by size, which would keep a quiet board's messages from the disk for minutes.
 */
export class McapFile {
  private readonly descriptor: number;
  private length = 0;
  private readonly chunk = new McapChunkBuilder({ useMessageIndex: true });
  private readonly records = new McapRecordBuilder();
  private readonly chunkIndexes = new McapRecordBuilder();
  private readonly schemas: Schema[] = [];
  private readonly channels: Channel[] = [];
  /** By channel. */
  private readonly sequences: number[] = [];
  private latest = 0n;
  private readonly tally = {
    messageCount: 0n,
    chunkCount: 0,
    messageStartTime: 0n,
    messageEndTime: 0n,
    channelMessageCounts: new Map<number, bigint>(),
  };

  constructor(path: string, overwrite: boolean) {
    this.descriptor = openSync(path, overwrite ? 'w' : 'wx');
    this.records.writeMagic();
    this.records.writeHeader({ profile: '', library: LIBRARY });
  }

  /** The id of the channel with this topic. A new one is declared outside the chunks, so that damage to one spares it. */
  channel({ schema, ...plan }: ChannelPlan): number {
    const { schemas, channels, records } = this;
    const known = channels.find(({ topic }) => topic === plan.topic);
    if (known) return known.id;
    let schemaId = schemas.find(({ name }) => name === schema.name)?.id;
    if (schemaId === undefined) {
      schemaId = schemas.push({ ...schema, id: schemas.length + 1 });
      records.writeSchema(schemas[schemaId - 1]);
    }
    const id = channels.push({ ...plan, id: channels.length + 1, schemaId });
    records.writeChannel(channels[id - 1]);
    return id;
  }

  /** Numbers the message within its channel. Its log time is the latest publish time so far, and never runs back. */
  add(channelId: number, publishTime: bigint, data: Uint8Array): void {
    const sequence = this.sequences[channelId] ?? 0;
    this.sequences[channelId] = (sequence + 1) >>> 0;
    if (publishTime > this.latest) this.latest = publishTime;
    this.chunk.addMessage({ channelId, sequence, logTime: this.latest, publishTime, data });
    if (this.chunk.byteLength > LARGEST_CHUNK_BYTES) this.flush();
  }

  flush(): void {
    if (this.chunk.numMessages === 0) return;
    const { buffer: records, messageStartTime, messageEndTime } = this.chunk;
    const size = BigInt(records.length);
    const common = { messageStartTime, messageEndTime, uncompressedSize: size, compression: '' };
    const chunkStartOffset = this.position;
    const uncompressedCrc = checksumOf(records);
    const chunkLength = this.records.writeChunk({ ...common, uncompressedCrc, records });
    const messageIndexOffsets = new Map<number, bigint>();
    for (const index of this.chunk.indices) {
      messageIndexOffsets.set(index.channelId, this.position);
      this.records.writeMessageIndex(index);
    }
    const messageIndexLength = this.position - chunkStartOffset - chunkLength;
    this.store();
    const offsets = { chunkStartOffset, chunkLength, messageIndexOffsets, messageIndexLength };
    this.chunkIndexes.writeChunkIndex({ ...common, ...offsets, compressedSize: size });
    this.countChunk();
    this.chunk.reset();
  }

  close(): void {
    this.flush();
    this.records.writeDataEnd({ dataSectionCrc: 0 });
    this.writeSummary();
    closeSync(this.descriptor);
  }

  /**
   * After a failed write: cuts off the torn record, and ends the file without an index if there is room for that.
   * Returns whether the file holds anything.
   */
  abandon(): boolean {
    try {
      ftruncateSync(this.descriptor, this.length);
      this.records.reset();
      this.records.writeDataEnd({ dataSectionCrc: 0 });
      if (this.length > 0) this.writeFooter(0n, 0n);
    } catch {
      // The chunks so far can be read without an ending.
    }
    closeSync(this.descriptor);
    return this.length > 0;
  }

  private get position(): bigint {
    return BigInt(this.length + this.records.length);
  }

  private store(bytes = this.records.buffer): void {
    for (let done = 0; done < bytes.length; )
      done += writeSync(this.descriptor, bytes, done, bytes.length - done, this.length + done);
    this.length += bytes.length;
    this.records.reset();
  }

  private countChunk(): void {
    const { tally, chunk } = this;
    if (tally.chunkCount++ === 0) tally.messageStartTime = chunk.messageStartTime;
    tally.messageEndTime = chunk.messageEndTime;
    tally.messageCount += BigInt(chunk.numMessages);
    for (const { channelId, records } of chunk.indices)
      tally.channelMessageCounts.set(
        channelId,
        (tally.channelMessageCounts.get(channelId) ?? 0n) + BigInt(records.length),
      );
  }

  private writeSummary(): void {
    const { records, schemas, channels } = this;
    const starts = [this.position];
    for (const schema of schemas) records.writeSchema(schema);
    starts.push(this.position);
    for (const channel of channels) records.writeChannel(channel);
    starts.push(this.position);
    const counts = { schemaCount: schemas.length, channelCount: channels.length, attachmentCount: 0, metadataCount: 0 };
    records.writeStatistics({ ...this.tally, ...counts });
    starts.push(this.position);
    starts.push(this.position + BigInt(this.chunkIndexes.length));
    const before = Buffer.concat([records.buffer, this.chunkIndexes.buffer]);
    records.reset();
    [Opcode.SCHEMA, Opcode.CHANNEL, Opcode.STATISTICS, Opcode.CHUNK_INDEX].forEach((groupOpcode, group) => {
      records.writeSummaryOffset({
        groupOpcode,
        groupStart: starts[group],
        groupLength: starts[group + 1] - starts[group],
      });
    });
    this.writeFooter(starts[0], starts[4], before);
  }

  /** In one write with all that follows the last chunk, so that a failure leaves `length` at that chunk's end. */
  private writeFooter(summaryStart: bigint, summaryOffsetStart: bigint, before: Uint8Array = new Uint8Array()): void {
    this.records.writeFooter({ summaryStart, summaryOffsetStart, summaryCrc: 0 });
    this.records.writeMagic();
    this.store(Buffer.concat([before, this.records.buffer]));
  }
}
