// Bytes to lines of text, whatever saved them.
import { isUtf8 } from 'node:buffer';
import { InputError } from '../../errors.js';
import { lineFault } from './faults.js';
import { type Input, startsWith } from './input.js';
import { refuseBinaryKind, refuseTextKind } from './known-kinds.js';
import { checkPadding, LIMITS } from './limits.js';
import type { ReadOptions } from './warnings.js';

export interface LineBatch {
  lines: string[];
  /** The number of the first, counting from 1. */
  first: number;
  /** This is the last line, alone, and no line end follows it: it may have been cut off. */
  unterminated: boolean;
}

const LINE_END = /\r\n|\r\r\n|\r|\n/;
const SNIFFED_BYTES = 4096;
const [LINE_FEED, CARRIAGE_RETURN] = [10, 13];

/** By its byte-order mark, or by the zero that is every other byte of plain letters. */
function wideEncoding(head: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (startsWith(head, '\xff\xfe')) return 'utf-16le';
  if (startsWith(head, '\xfe\xff')) return 'utf-16be';
  const sample = head.subarray(0, SNIFFED_BYTES);
  const zeros = [0, 0];
  for (let i = 0; i < sample.length; i++) if (sample[i] === 0) zeros[i % 2]++;
  if (Math.min(...zeros) > 0 || Math.max(...zeros) < sample.length / 4) return undefined;
  return zeros[1] > 0 ? 'utf-16le' : 'utf-16be';
}

/** The start of the input as text, for telling kinds apart. */
export const headText = ({ head }: Input): string => new TextDecoder(wideEncoding(head)).decode(head);

/** Text has next to no control characters. A few are let pass, as serial logs open with noise. */
export function looksLikeText(input: Input): boolean {
  const sample = headText(input).slice(0, SNIFFED_BYTES);
  return (sample.match(/[^\P{Cc}\s]/gu)?.length ?? 0) <= 2 + sample.length / 50;
}

async function codePageDecoder(name: string, { warn }: ReadOptions): Promise<(bytes: Buffer) => string> {
  const { default: iconv } = await import('iconv-lite');
  const chosen = process.env.PHAROS_ENCODING;
  const page = chosen || 'windows-1252';
  if (!iconv.encodingExists(page))
    throw new InputError(`PHAROS_ENCODING is ${page}, which is no known encoding. Use a name like windows-1251.`);
  if (!chosen) warn?.(`${name} is not UTF-8, and is read as ${page}. If names come out wrong, set PHAROS_ENCODING.`);
  // Piece by piece, so that a stray byte does not spoil the rest of a UTF-8 file. In an Asian code page, a character's
  // second byte may be ASCII, so there a piece is a line.
  const piece = chosen ? /[^\r\n]+/g : /[\x80-\xff]+/g;
  const decodePiece = (bytes: Buffer): string => (isUtf8(bytes) ? bytes.toString() : iconv.decode(bytes, page));
  return (bytes) => bytes.toString('latin1').replace(piece, (found) => decodePiece(Buffer.from(found, 'latin1')));
}

/** Cuts at line ends, so that no character is split. A line past the limit is passed on, to be refused. */
async function* wholeLines(input: Input): AsyncGenerator<Buffer> {
  let carried: Buffer = Buffer.alloc(0);
  for await (const chunk of input.bytes()) {
    const bytes = Buffer.concat([carried, chunk]);
    const lastEnd = Math.max(bytes.lastIndexOf(LINE_FEED), bytes.lastIndexOf(CARRIAGE_RETURN));
    const cut = bytes.length - lastEnd > LIMITS.lineLength ? bytes.length : lastEnd + 1;
    yield bytes.subarray(0, cut);
    carried = bytes.subarray(cut);
  }
  yield carried;
}

async function* decode(input: Input, options: ReadOptions): AsyncGenerator<string> {
  const wide = wideEncoding(input.head);
  if (wide) {
    const decoder = new TextDecoder(wide);
    for await (const chunk of input.bytes()) yield decoder.decode(chunk, { stream: true });
    return;
  }
  let decodeCodePage: ((bytes: Buffer) => string) | undefined;
  for await (const bytes of wholeLines(input)) {
    if (isUtf8(bytes)) yield bytes.toString().replace(/^\uFEFF/, '');
    else {
      decodeCodePage ??= await codePageDecoder(input.name, options);
      yield decodeCodePage(bytes).replace(/^\uFEFF/, '');
    }
  }
}

/** For an input that no reader takes: throws if it is of a kind that has a name, other than the one `wanted`. */
export function refuseKnownKind(input: Input, wanted?: string): void {
  refuseBinaryKind(input.name, input.head);
  refuseTextKind(input.name, headText(input), wanted);
}

async function refuseBinary(input: Input): Promise<void> {
  try {
    refuseBinaryKind(input.name, input.head);
    if (!looksLikeText(input)) throw new InputError(`${input.name} is not text. Check that it is the right file.`);
  } catch (error) {
    await input.close();
    throw error;
  }
}

export async function* streamLines(input: Input, options: ReadOptions): AsyncGenerator<LineBatch> {
  await refuseBinary(input);
  let first = 1;
  let blank = 0;
  let carried = '';
  for await (const piece of decode(input, options)) {
    const text = carried + piece;
    // The line feed of a closing carriage return may be in the next piece.
    const held = text.endsWith('\r') ? '\r' : '';
    const lines = text.includes('\r') ? text.slice(0, text.length - held.length).split(LINE_END) : text.split('\n');
    const long = text.length > LIMITS.lineLength ? lines.findIndex((line) => line.length > LIMITS.lineLength) : -1;
    if (long >= 0) {
      const cause = `it is longer than the limit of ${LIMITS.lineLength} characters. Check that this is the right file.`;
      throw lineFault(input.name, first + long, cause);
    }
    carried = lines.pop() + held;
    yield { lines, first, unterminated: false };
    first += lines.length;
    for (const line of lines) if (!line.trim()) blank++;
    checkPadding(input.name, first, blank, first - blank);
  }
  if (carried) yield { lines: [carried.replace(/\r$/, '')], first, unterminated: !carried.endsWith('\r') };
}
