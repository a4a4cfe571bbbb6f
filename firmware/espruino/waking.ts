// Gives the native core the interpreter's variables with which it times its own wakes and writes its own lines.
import * as L from '../program/layout.js';
import type { Core } from './core-file.js';
import { guardAgainstEcho } from './echo-guard.js';
import { emitPose, tracker } from './module.js';
import { exportTable, locked, pin, pinValue } from './pinned-memory.js';

/** Where Espruino keeps its timers. Later versions have the shorter key. */
type Hidden = Record<'\xff', { timers: { time: number; intr?: number; interval?: number }[] }>;

/** Links the core, and adds what stops its wakes to `stops`. Returns what makes the first wake due. */
export function prepareWakes(core: Core, stops: (() => void)[]): () => void {
  const links = core.call(L.COMMAND_ADDRESS, L.ADDRESS_LINKS);
  const offsetOf = (thing: number): number => core.call(L.COMMAND_ADDRESS, thing) - E.getAddressOf(core.memory, true);
  const pose = new Float32Array(core.memory, offsetOf(L.ADDRESS_POSE), L.POSE_NUMBERS);
  const announce = (): void =>
    emitPose(pose[10] + pose[11], pose, {
      sigma: pose[12],
      sigmaRotation: pose[13],
      velocity: [].slice.call(pose, 14),
    });
  const timers = (global as unknown as Hidden)['\xff'].timers;
  const id = setInterval(core.wake, 1000) as unknown as number;
  const timer = timers[id];
  // A Ctrl-C that comes while a write waits for the host makes Espruino remove the timer, and raise an error flag.
  const restore = (): void => {
    if (timers[id]) return;
    timers[id] = timer;
    E.getErrorFlags();
  };
  E.on('errorFlag', restore);
  stops.push(() => {
    clearInterval(id);
    E.removeListener('errorFlag', restore);
    locked.push(peek32(links + L.LINK_PORT * 4));
  });
  const getConsole = pin(E.getConsole);
  const getUsb = pin(() => 'USB');
  stops.push(guardAgainstEcho((keep) => poke32(links + L.LINK_GET_CONSOLE * 4, keep ? getUsb : getConsole)));
  // A native function has the address of its code at the start, and `write` is taken to be no different.
  pinValue(E.nativeCall(links, 'void()'), 0, links);
  // In the order of the LINK constants.
  poke32(links, [
    pin(timer),
    pinValue(timer.intr || timer.interval, 0, L.TIMER_UNITS_A_SECOND),
    getConsole,
    pin(global),
    pin(Serial1),
    peek32(pin(Serial1.write)),
    pinValue(new Uint8Array(core.memory, offsetOf(L.ADDRESS_OUTPUT), 1), L.ARRAY_LENGTH_OFFSET, 1),
    pin(tracker),
    pin(announce),
    exportTable(),
  ]);
  return () => {
    timer.time = 0;
  };
}
