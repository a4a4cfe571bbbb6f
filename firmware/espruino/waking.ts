// Gives the native core the built-in functions with which it sets its own timeouts and writes its own lines.
import * as L from '../program/layout.js';
import type { Core } from './core-file.js';
import { emitPose, tracker } from './module.js';
import { exportTable, pin } from './pinned-memory.js';

/** Returns what stops it. */
export function startWaking(core: Core): () => void {
  const addressOf = (thing: number): number => core.call(L.COMMAND_ADDRESS, thing);
  const links = addressOf(L.ADDRESS_LINKS);
  const offset = addressOf(L.ADDRESS_POSE) - E.getAddressOf(core.memory, true);
  const pose = new Float32Array(core.memory, offset, L.POSE_NUMBERS);
  const announce = (): void =>
    emitPose(pose[10] + pose[11], pose, {
      sigma: pose[12],
      sigmaRotation: pose[13],
      velocity: [].slice.call(pose, 14),
    });
  const text = E.memoryArea(addressOf(L.ADDRESS_OUTPUT), 1);
  // In the order of the LINK constants.
  const variables = [
    setTimeout,
    core.wake,
    E.getConsole,
    global,
    Serial1,
    Serial1.write,
    text,
    tracker,
    '#onpose',
    announce,
  ];
  poke32(links, variables.map(pin).concat(exportTable()));
  core.wake();
  return () => clearTimeout(peek32(links + L.LINK_TIMEOUT * 4));
}
