// Edges by setWatch, which any Espruino board has. Its queue holds about 170 events, and two stations make 2,900 a
// second, so the pins are watched only for a burst, and only one of them for both edges.

import { startFrontEnd } from '../inputs/front-end.js';
import { type InterpretedSettings, settings } from '../settings.js';
import { type BurstSource, MOST_EDGES } from './burst.js';
import { playInterpreted } from './two-wires.js';

/** Six cycles and a margin. Where the clock runs slow, the count of edges ends a burst sooner. */
const LONGEST_MILLISECONDS = 56;
/** No station makes a burst's edges this quickly. */
const SHORTEST_SECONDS = 0.02;
/** By now another whole burst could have been taken and solved. */
const OVERDUE_SECONDS = 0.17;

export function startWatchBursts(): BurstSource {
  const own = settings().interpreted as InterpretedSettings;
  const stopFrontEnd = startFrontEnd(() => {}, playInterpreted);
  const started = getTime();
  let timer: ReturnType<typeof setTimeout>;
  let gaps = 0;
  let overdue = 0;
  let watches: number[] = [];
  let burst: number[][];
  let deliver: Parameters<BurstSource['capture']>[0];
  const unwatch = (): void => {
    for (const watch of watches) clearWatch(watch);
    watches = [];
    if (timer) clearTimeout(timer);
  };
  const finish = (): void => {
    unwatch();
    // Other code makes a burst end late, and a pin that chatters makes it end early.
    if (getTime() > overdue || burst.some((edges) => edges[MOST_EDGES] - edges[0] < SHORTEST_SECONDS)) gaps++;
    deliver(burst, -started);
  };
  const watch = (edges: number[], diode: number): number =>
    setWatch((event) => edges.push(event.time) > MOST_EDGES && finish(), new Pin(settings().pins[diode]), {
      edge: diode === own.reference ? 'both' : own.edge,
      repeat: true,
    });
  const arm = (): void => {
    overdue = getTime() + OVERDUE_SECONDS;
    burst = [[], [], [], []];
    timer = setTimeout(finish, LONGEST_MILLISECONDS);
    watches = burst.map(watch);
  };
  return {
    hertz: 1,
    // Espruino's clock may run off an RC oscillator.
    rates: [1, 0.8, 1.25, 0.6],
    // Times come in steps of 0.95 us, which is 0.36 mrad, and pins that change together are timed one after another.
    noise: 4e-4,
    leadingOnly: true,
    gaps: () => gaps,
    capture: (onBurst) => {
      deliver = onBurst;
      // Espruino first drops the edges that are still in its queue, which is quick while nothing watches.
      timer = setTimeout(arm, 1);
    },
    seconds: () => getTime() - started,
    stop: () => {
      unwatch();
      if (stopFrontEnd) stopFrontEnd();
    },
  };
}
