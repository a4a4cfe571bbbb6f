import { COMMAND_PLAY } from '../../program/layout.js';
import type { Command } from '../native-engine.js';
import { settings } from '../settings.js';
import { connectToTimer, startCapture, stopCapture } from './capture.js';
import { startFrontEnd } from './front-end.js';
import { pinCode } from './pins.js';
import { startTimer } from './timer.js';
import type { Play } from './ts4231.js';

/** Returns what stops it. */
export function startTimerInput(ringAddress: (diode: number) => number, play: Play): () => void {
  startTimer();
  const stopFrontEnd = startFrontEnd(connectToTimer, play);
  startCapture(settings().channels as number[], ringAddress);
  return () => {
    stopCapture();
    if (stopFrontEnd) stopFrontEnd();
  };
}

/** The same for the native engine, whose core plays the handshake of a TS4231. */
export const startPinInput = (ringAddress: (diode: number) => number, command: Command): (() => void) =>
  startTimerInput(ringAddress, (sequence, envelope, data) => {
    const bytes = E.toFlatString(pinCode(envelope), pinCode(data), sequence, 0);
    return bytes ? command(COMMAND_PLAY, E.getAddressOf(bytes, true)) : 0;
  });
