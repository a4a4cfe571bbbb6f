// Edges by setWatch, which any Espruino board has. Its queue holds about 170 events, and two stations make 2,900 a
// second, so the pins are watched only for a burst, and only one of them for both edges.
import { startFrontEnd } from '../front-end.js';
import { type InterpretedSettings, settings } from '../settings.js';
import { type BurstSource, MOST_EDGES } from './burst.js';

/** Six cycles and a margin. Where the clock runs slow, the count of edges ends a burst sooner. */
const LONGEST_MILLISECONDS = 56;
/** No station makes a burst's edges this quickly. */
const SHORTEST_SECONDS = 0.02;

export function startWatchBursts(): BurstSource {
  const own = settings().interpreted as InterpretedSettings;
  const stopFrontEnd = startFrontEnd(() => {});
  const started = getTime();
  let timer: ReturnType<typeof setTimeout>;
  let gaps = 0;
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
    // A pin that chatters ends the burst early.
    if (burst.some((edges) => edges[MOST_EDGES] - edges[0] < SHORTEST_SECONDS)) gaps++;
    deliver(burst, -started);
  };
  const watch = (edges: number[], diode: number): number =>
    setWatch((event) => edges.push(event.time) > MOST_EDGES && finish(), new Pin(settings().pins[diode]), {
      edge: diode === own.reference ? 'both' : own.edge,
      repeat: true,
    });
  return {
    hertz: 1,
    // Times come in steps of 0.95 us, which is 0.36 mrad, and pins that change together are timed one after another.
    noise: 4e-4,
    leadingOnly: true,
    gaps: () => gaps,
    capture: (onBurst) => {
      deliver = onBurst;
      burst = [[], [], [], []];
      timer = setTimeout(finish, LONGEST_MILLISECONDS);
      watches = burst.map(watch);
    },
    seconds: () => getTime() - started,
    stop: () => {
      unwatch();
      if (stopFrontEnd) stopFrontEnd();
    },
  };
}
