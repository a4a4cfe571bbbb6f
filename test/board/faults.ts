// What can go wrong on a bench. Each fault runs on a board that is tracking, and returns when the fault has ended.
import { buildFirmware } from '../../host/board/flash/script.js';
import { makeScene } from '../../host/simulate/lighthouse/index.js';
import { HERTZ } from './chip/clock.js';
import { TIM } from './chip/io/timer.js';
import { BASE } from './chip/memory-map.js';
import { lossesOf } from './measures.js';
import { chatter, shine } from './parts/light.js';
import { storageWith, Trial } from './trial.js';

const CTRL_C = '\x03';
const STORAGE = 'require("Storage")';
const CHATTER_HERTZ = 200e3;
const CHATTER_SECONDS = 0.5;
/** Stored before the firmware, so that erasing it makes compaction move the firmware. */
const EARLIER_FILE = `${STORAGE}.write("notes","x",0,3000)\n`;
/** When a fault begins, from power-up. */
const ONSET_SECONDS = 2.4;

export const LIMITS = {
  recoverySeconds: 0.2,
  /** A wrong pose. With no fault, the worst pose of the waved rig is 4 mm out (measured). */
  errorMetres: 0.01,
  /** With no fault, poses by setWatch, or of the small deck under one station, are up to 8 mm out (measured). */
  coarseErrorMetres: 0.02,
  /** Numbers take one or two of the interpreter's blocks, depending on their size. */
  memoryJitterBytes: 64,
};

const keepBusy = (trial, seconds) => trial.evaluate(`(function(){for(var t=getTime()+${seconds};getTime()<t;);})()`);

function replug(trial, seconds) {
  trial.usb.unplug();
  trial.run(seconds).usb.plug();
  trial.runUntil(() => trial.usb.configured);
}

/** `loses` says that poses must go missing, and `restarts` that the tracker starts afresh. */
export const FAULTS = {
  'the host stops reading for 10 s': {
    loses: true,
    inflict(trial) {
      trial.usb.reading = false;
      trial.run(10).usb.reading = true;
    },
  },
  'USB comes and goes': {
    loses: true,
    inflict(trial) {
      for (const seconds of [0.01, 1, 0.2]) replug(trial.run(0.05), seconds);
    },
  },
  'a capture ring overruns': { loses: true, inflict: (trial) => keepBusy(trial, 1.2) },
  'a pin chatters at 200 kHz': {
    loses: true,
    inflict(trial) {
      // A3 is the worst: its requests flood the ring of A1 too. It is also where the deck talks.
      const wire = trial.wire('A3');
      shine(
        trial.clock,
        [{ light: (lit) => wire.drive(chatter, Number(lit)) }],
        chatter(0, CHATTER_HERTZ, CHATTER_SECONDS),
      );
      trial.run(CHATTER_SECONDS);
      wire.release(chatter);
    },
  },
  'the timer wraps': {
    // As soon as the timer runs, it is put forward so that it wraps during the fault.
    prepare(trial) {
      const { tim2 } = trial.chip.peripherals;
      while (!tim2.running && trial.seconds < ONSET_SECONDS - 1) trial.run(0.0001);
      trial.chip.bus.write(BASE.TIM2 + TIM.CNT, -(ONSET_SECONDS + 0.2 - trial.seconds) * HERTZ);
    },
    inflict: (trial) => trial.run(0.2),
  },
  'garbage collection and defragmentation run': {
    // From a timer, since Espruino 2v29 can lose its place in a typed line that calls E.defrag().
    inflict(trial) {
      trial.evaluate('junk=new Array(50).fill(0).map(Math.random),process.memory(),junk=0');
      trial.evaluate('setTimeout(E.defrag,0),setTimeout(()=>junk=1,1)');
      trial.runUntil(() => trial.evaluate('junk'));
    },
  },
  'Storage is compacted': {
    loses: true,
    inflict(trial) {
      const addresses = `${STORAGE}.list().filter(n=>n!="notes").map(n=>E.getAddressOf(${STORAGE}.read(n),true))`;
      const [before, , after] = trial.evaluate(
        `[${addresses},(${STORAGE}.erase("notes"),${STORAGE}.compact()),${addresses}]`,
      );
      if (String(before) === String(after)) throw new Error('Compaction moved nothing, so this tests nothing');
    },
  },
  'reset() arrives': { restarts: true, inflict: (trial) => trial.type('reset()') },
  'a new upload arrives': { restarts: true, inflict: (trial, script) => trial.send(script) },
  'an upload is cut off halfway, and sent again': {
    restarts: true,
    inflict(trial, script) {
      trial.usb.write(script.slice(0, script.length / 2));
      trial.runUntil(() => trial.usb.unsent.length === 0, 60);
      replug(trial, 0.5);
      trial.send(CTRL_C).send(script);
    },
  },
  'other code is busy for 100 ms': { inflict: (trial) => keepBusy(trial, 0.1) },
};

/** Runs one fault on a fresh board, and reports what came of it. */
export function suffer({ prepare, inflict, restarts }, firmware, motion, chip = {}) {
  const trial = new Trial({ firmware, storage: storageWith(firmware, EARLIER_FILE), ...chip });
  try {
    trial.simulate(makeScene({ version: trial.deck ? 2 : 1, motion, distortion: false }));
    prepare?.(trial);
    const before = lossesOf(trial.runTo(ONSET_SECONDS - 1));
    trial.runTo(ONSET_SECONDS).runUntil(() => trial.said('pose').length > 0);
    inflict(trial, buildFirmware(firmware).script);
    const end = trial.seconds;
    // A pose that the old run gives before it is stopped is no recovery.
    const since = restarts
      ? Math.max(end, trial.runUntil(() => trial.said('setup', ONSET_SECONDS).at(-1)).arrived)
      : end;
    const recovered = trial.runUntil(() => trial.said('pose', since).find(({ instant }) => instant > end));
    const after = lossesOf(trial.run(0.2));
    const poses = trial.said('pose', ONSET_SECONDS - 0.3);
    const restarted = trial.said('setup', ONSET_SECONDS).length > 0;
    return {
      recoverySeconds: recovered.arrived - end,
      longestGapSeconds: Math.max(...poses.slice(1).map(({ instant }, index) => instant - poses[index].instant)),
      worstError: Math.max(...poses.map((pose) => trial.errorOf(pose))),
      counted: restarted ? 0 : after - before,
      restarted,
      state: trial.said('status').at(-1).status.state,
      replAnswers: trial.evaluate('6*7') === 42,
    };
  } finally {
    trial.close();
  }
}
