import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { constants, createGunzip } from 'node:zlib';
import { InputError } from '../../errors.js';
import { fileFault } from './faults.js';

/** An open file or pipe, whose start can be looked at before choosing a reader. */
export interface Input {
  /** For messages. */
  readonly name: string;
  /** Its first 32 KB or more, or all of it. */
  readonly head: Uint8Array;
  /** Everything, the head included. It can be read once; leaving the loop closes the input. */
  bytes(): AsyncIterable<Uint8Array>;
  /** For an input that will not be read after all. */
  close(): Promise<void>;
}

/** A path, `-` for standard input, or an input that is already open. */
export type Source = string | Input;

const HEAD_BYTES = 32 * 1024;

export async function openInput(source: Source): Promise<Input> {
  if (typeof source !== 'string') return source;
  if (source !== '-') return inputFrom(source, createReadStream(source));
  if (process.stdin.readableEnded || process.stdin.destroyed)
    throw new InputError('standard input can be read only once. Give a path for all inputs but one.');
  return inputFrom('standard input', process.stdin);
}

/** Makes an input of any stream or list of byte chunks. Gzip is unpacked. */
export async function inputFrom(
  name: string,
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): Promise<Input> {
  const rest = withFaultsWorded(name, chunks);
  const head = await readHead(rest);
  if (head.length === 0) throw new InputError(`${name} is empty. Check the step that made it.`);
  const close = async (): Promise<void> => void (await rest.return());
  async function* bytes(): AsyncGenerator<Uint8Array> {
    try {
      yield head;
      yield* rest;
    } finally {
      await close();
    }
  }
  if (!startsWith(head, GZIP)) return { name, head, bytes, close };
  // A recorder that is killed leaves no gzip trailer, and what it wrote is still good.
  const unpacker = createGunzip({ finishFlush: constants.Z_SYNC_FLUSH });
  return inputFrom(
    name,
    pipeline(Readable.from(bytes()), unpacker, () => {}),
  );
}

const GZIP = '\x1f\x8b\x08';

/** `signature` has one character a byte. */
export const startsWith = (bytes: Uint8Array, signature: string): boolean =>
  String.fromCharCode(...bytes.subarray(0, signature.length)) === signature;

async function* withFaultsWorded(
  name: string,
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): AsyncGenerator<Uint8Array, void> {
  try {
    yield* chunks;
  } catch (error) {
    throw error instanceof InputError ? error : fileFault('read', name, error);
  }
}

async function readHead(chunks: AsyncIterator<Uint8Array>): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  for (let length = 0; length < HEAD_BYTES; ) {
    const { done, value } = await chunks.next();
    if (done) break;
    parts.push(value);
    length += value.length;
  }
  return Buffer.concat(parts);
}
