import {
  CHECK_GROUPS,
  GROUP_BITS,
  GROUP_MARK,
  LINE_PAUSE,
  LINE_RESUME,
} from '../../../shared/protocol/frame-layout.js';
import { checksumOf } from '../../formats/io/checksum.js';

/** Far above the longest line that a board writes. Longer text is not kept. */
const LONGEST_LINE = 8192;
const FRAME = /^P(\d{1,4}) (.*)\*([0-9a-f]{1,8})/i;
/** What is left of a line that has lost its start, or its end. */
const FRAME_END = /(\*[0-9a-f]{8}\r?|[\x80-\xff]{8})$/i;
const FRAME_START = /^P\d|\*[0-9a-f]{4}/i;

const [PAUSE, RESUME] = [LINE_PAUSE, LINE_RESUME].map((code) => String.fromCharCode(code));
/** Between two pieces of a line there is only what the REPL prints. A new line or frame means that the rest is lost. */
const PRINTED = `(?:(?!\\$P\\d|@[\\x80-\\xff])[^${PAUSE}${RESUME}])*`;
const GAP = new RegExp(`${PAUSE}${PRINTED}${RESUME}`, 'g');
const OPEN_GAP = new RegExp(`${PAUSE}${PRINTED}$`);
const MARKS = /\$|(?=@[\x80-\xff])/;
const COMPACT = /^@([\x80-\xff]+)/;

/** A line's `body` runs from the kind up to the checksum. A compact frame has `groups` of seven bits. */
export type Frame = { version: number; body: string } | { groups: Uint8Array };

function soundGroups(bytes: Buffer): Uint8Array | undefined {
  const groups = bytes.subarray(0, -CHECK_GROUPS);
  const crc = checksumOf(groups);
  const matches = (byte: number, index: number): boolean =>
    byte === (((crc >> (index * GROUP_BITS)) & 255) | GROUP_MARK);
  return groups.length > 0 && bytes.subarray(-CHECK_GROUPS).every(matches) ? groups : undefined;
}

/** Finds the checksummed lines and frames among whatever else the board's console prints: its banner, prompts and echo. */
export class Framer {
  private rest = '';
  private joinedMidLine = true;

  constructor(private readonly onDamage: () => void) {}

  push(bytes: Uint8Array): Frame[] {
    const text = (this.rest + Buffer.from(bytes).toString('latin1')).replace(GAP, '');
    const end = OPEN_GAP.exec(text)?.index ?? text.length;
    const lines = text.slice(0, end).split('\n');
    this.rest = (lines.pop() + text.slice(end)).slice(-LONGEST_LINE);
    return lines.flatMap((line) => this.framesOf(line.slice(-LONGEST_LINE)));
  }

  /** A lost line end leaves several frames in one line. */
  private framesOf(line: string): Frame[] {
    const [before, ...candidates] = ` ${line}`.split(MARKS);
    if (FRAME_END.test(before) && !this.joinedMidLine) this.onDamage();
    this.joinedMidLine = false;
    const frames: Frame[] = [];
    for (const candidate of candidates) {
      const [, version, body, checksum] = FRAME.exec(candidate) ?? [];
      const compact = COMPACT.exec(candidate)?.[1];
      const groups = compact && soundGroups(Buffer.from(compact, 'latin1'));
      if (groups) frames.push({ groups });
      else if (checksum && checksumOf(Buffer.from(`P${version} ${body}`, 'latin1')) === Number.parseInt(checksum, 16))
        frames.push({ version: Number(version), body });
      else if (compact || FRAME_START.test(candidate)) this.onDamage();
    }
    return frames;
  }
}
