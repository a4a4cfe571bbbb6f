// Asynchronous serial on a wire, bit by bit: a start bit, eight data bits, a stop bit. Wrong rates garble bytes.

export const FRAME_BITS = 10;
/** A frame of zeros, stop bit included. */
export const BREAK = -1;

/** A process for `Clock.start` that sends a byte, or BREAK, through `drive(level)`. */
export function* sendFrame(drive, byte, bitCycles) {
  const levels = byte === BREAK ? 0 : (byte << 1) | (1 << (FRAME_BITS - 1));
  for (let index = 0; index < FRAME_BITS; index++) {
    drive((levels >> index) & 1);
    yield bitCycles;
  }
  if (byte !== BREAK) return;
  drive(1);
  yield bitCycles;
}

/** Samples `wire` in the middle of each bit. `bitCycles()` is 0 while deaf; `framed` says that the stop bit was high. */
export function receiveFrames(clock, wire, bitCycles, onFrame) {
  let [sampled, levels] = [0, 0];
  const sample = clock.alarm(() => {
    levels |= wire.level << sampled++;
    const falseStart = levels & 1;
    if (falseStart) return;
    if (sampled < FRAME_BITS) sample.after(bitCycles());
    else onFrame({ byte: (levels >> 1) & 0xff, framed: wire.level === 1 });
  });
  wire.listen((level) => {
    if (level === 1 || sample.time !== Infinity || !bitCycles()) return;
    [sampled, levels] = [0, 0];
    sample.after(bitCycles() / 2);
  });
}
