// Edges by setWatch, which any Espruino board has. Its queue holds about 170 events, and two stations make 2,900 a
// second, so the pins are watched only for a burst, and only one of them for both edges.
import { startFrontEnd } from '../front-end.js';
import { type InterpretedSettings, settings } from '../settings.js';
import { BURST_EDGES, type BurstSource } from './burst.js';

/** Ends a burst in the dark. */
const LONGEST_MILLISECONDS = 150;

export function startWatchBursts(): BurstSource {
  const own = settings().interpreted as InterpretedSettings;
  const stopFrontEnd = startFrontEnd(() => {});
  const started = getTime();
  let timer: ReturnType<typeof setTimeout>;
  let watches: number[] = [];
  const unwatch = (): void => {
    for (const watch of watches) clearWatch(watch);
    watches = [];
    clearTimeout(timer);
  };
  return {
    hertz: 1,
    leadingOnly: true,
    capture: (onBurst) => {
      const burst: number[][] = [[], [], [], []];
      const finish = (): void => {
        unwatch();
        onBurst(burst[own.reference].length ? burst : undefined);
      };
      timer = setTimeout(finish, LONGEST_MILLISECONDS);
      watches = burst.map((edges, diode) =>
        setWatch((event) => edges.push(event.time) > BURST_EDGES && finish(), new Pin(settings().pins[diode]), {
          edge: diode === own.reference ? 'both' : own.edge,
          repeat: true,
        }),
      );
    },
    seconds: (time) => (time === undefined ? getTime() : time) - started,
    stop: () => {
      unwatch();
      if (stopFrontEnd) stopFrontEnd();
    },
  };
}
