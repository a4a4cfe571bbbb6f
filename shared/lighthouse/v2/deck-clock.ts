import { Int } from '../../math/numeric.js';

// Ticks of 48 MHz.
const SYNC_FRAME_TICKS: Int = 24000000;
/** 0.1 s of the 0.699 s that the deck's clock takes to wrap. */
const LOOK_BACK_TICKS: Int = 4800000;
const WRAP_MASK: Int = 0x1ffffff;

/**
 * Widens the deck's 24 bits at 24 MHz to 32 bits at 48 MHz. Only frames that fit a station's rhythm move it, so a damaged
 * one cannot add a wrap. In the dark, the sync frames count the wraps.
 */
export class DeckClock {
  private started: boolean = false;
  /** The time is known to be at least this. */
  private floor: Int = LOOK_BACK_TICKS;
  /** And the last sync frame's at least this. */
  private syncFloor: Int = LOOK_BACK_TICKS - SYNC_FRAME_TICKS;

  widen(timestamp: Int): Int {
    const earliest: Int = this.surelyPast();
    const time: Int = (earliest + ((timestamp * 2 - earliest) & WRAP_MASK)) | 0;
    if (!this.started) this.restartAt(time);
    this.started = true;
    return time;
  }

  surelyPast(): Int {
    return (this.floor - LOOK_BACK_TICKS) | 0;
  }

  confirm(time: Int): void {
    this.floor = time;
    if (((this.syncFloor - time) | 0) > 0) this.syncFloor = time;
  }

  skip(ticks: Int): void {
    this.restartAt((this.floor + ticks) | 0);
  }

  onSyncFrame(): void {
    const expected: Int = (this.syncFloor + SYNC_FRAME_TICKS) | 0;
    if (((expected - this.floor) | 0) > 0) this.floor = expected;
    this.syncFloor = this.floor;
  }

  private restartAt(time: Int): void {
    this.floor = time;
    this.syncFloor = (time - SYNC_FRAME_TICKS) | 0;
  }
}
