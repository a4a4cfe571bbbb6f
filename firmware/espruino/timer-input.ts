import { connectToTimer, startCapture, stopCapture } from './capture.js';
import { startFrontEnd } from './front-end.js';
import { settings } from './settings.js';
import { startTimer } from './timer.js';

/** Returns what stops it. */
export function startTimerInput(ringAddress: (diode: number) => number): () => void {
  const stopFrontEnd = startFrontEnd(connectToTimer);
  startTimer();
  startCapture(settings().channels as number[], ringAddress);
  return () => {
    stopCapture();
    if (stopFrontEnd) stopFrontEnd();
  };
}
