import { checksumOf } from '../../formats/io/checksum.js';

/** Far above the longest line that a board writes. Longer text is not kept. */
const LONGEST_LINE = 8192;
const FRAME = /^P(\d{1,4}) (.*)\*([0-9a-f]{1,8})/i;
/** What is left of a line that has lost its start, or its end. */
const FRAME_END = /\*[0-9a-f]{8}\r?$/i;
const FRAME_START = /^P\d|\*[0-9a-f]{4}/i;

export interface Frame {
  version: number;
  /** From the kind up to the checksum. */
  body: string;
}

/** Finds the checksummed lines among whatever else the board's console prints: its banner, prompts and echo. */
export class Framer {
  private rest = '';
  private joinedMidLine = true;

  constructor(private readonly onDamage: () => void) {}

  push(bytes: Uint8Array): Frame[] {
    const lines = (this.rest + Buffer.from(bytes).toString('latin1')).split('\n');
    this.rest = (lines.pop() as string).slice(-LONGEST_LINE);
    return lines.flatMap((line) => this.framesOf(line.slice(-LONGEST_LINE)));
  }

  /** A lost line end leaves several frames in one line. */
  private framesOf(line: string): Frame[] {
    const [before, ...candidates] = line.split('$');
    if (FRAME_END.test(before) && !this.joinedMidLine) this.onDamage();
    this.joinedMidLine = false;
    const frames: Frame[] = [];
    for (const candidate of candidates) {
      const [, version, body, checksum] = FRAME.exec(candidate) ?? [];
      if (checksum && checksumOf(Buffer.from(`P${version} ${body}`, 'latin1')) === Number.parseInt(checksum, 16))
        frames.push({ version: Number(version), body });
      else if (FRAME_START.test(candidate)) this.onDamage();
    }
    return frames;
  }
}
