// Triad's TS4231 wakes unconfigured, and takes its configuration over its two outputs, E and D, once it has seen
// light. This is a module of its own, so that other front ends do not pay flash for it.
//
// A sequence is a string: E and e drive E high and low, D and d drive D, x and y release E and D, and r reads D.

/** Plays a sequence on two pins, and returns the bits that it read. */
export type Play = (sequence: string, envelope: string, data: string) => number;

const CONFIGURATION = 0x392b;
const WRITTEN_BITS = 15;
const READ_BITS = 14;

const ENTER_CONFIGURATION = 'eEeEdDxy';
const START = 'EDde';
const STOP = 'dEDxy';
const READ = `${START}DEye${'Ere'.repeat(READ_BITS)}${STOP}`;
const ENTER_WATCH = 'EDedyEx';

/** The idle levels, with E in bit 1 and D in bit 0. */
const UNCONFIGURED = 0;
const WATCHING = 2;
const CONFIGURING = 3;
const CHECK_MILLISECONDS = 500;
/** How long a chip may wait for light while another works, before that is reported. */
const PATIENT_CHECKS = 8;

/** `read` gives the idle levels. */
function configure(play: (sequence: string) => number, read: () => number): boolean {
  let write = START;
  for (let bit = WRITTEN_BITS; bit--; ) write += (CONFIGURATION >> bit) & 1 ? 'DEe' : 'dEe';
  play(ENTER_CONFIGURATION);
  if (read() !== CONFIGURING || play(write + STOP + READ) !== CONFIGURATION) return false;
  play(ENTER_WATCH);
  return true;
}

/**
 * Keeps each chip watching, whenever it first sees light and however often it loses power. `restore` is called with
 * the E pin after that has been driven. Returns what stops it.
 */
export function tend(
  pins: string[],
  dataPins: string[],
  play: Play,
  restore: (pin: string) => void,
  note: (words: string) => void,
): () => void {
  const watches: number[] = [];
  const waits = [0, 0, 0, 0];
  const failures: boolean[] = [];
  let anyWorks = false;
  const complain = (diode: number, words: string): void =>
    note(`the TS4231 on ${pins[diode]} ${words}. Check its D line to ${dataPins[diode]}.`);
  const check = (name: string, diode: number): void => {
    if (watches[diode]) {
      if (anyWorks && ++waits[diode] === PATIENT_CHECKS) complain(diode, 'sees no light');
      return;
    }
    const envelope = new Pin(name);
    const data = new Pin(dataPins[diode]);
    const read = (): number => digitalRead([envelope, data]);
    const shakeHands = (): void => {
      // Or the handshake's own edges would flood Espruino's queue of events.
      if (watches[diode]) clearWatch(watches[diode]);
      watches[diode] = 0;
      waits[diode] = 0;
      const failed = !configure((sequence) => play(sequence, name, dataPins[diode]), read);
      restore(name);
      if (failed && !failures[diode]) complain(diode, 'does not answer');
      failures[diode] = failed;
      anyWorks = anyWorks || !failed;
    };
    // Light changes the levels for a moment, so one look is not enough.
    if (read() === WATCHING || read() === WATCHING || read() === WATCHING) return;
    if (read() === UNCONFIGURED) watches[diode] = setWatch(shakeHands, data, { edge: 'falling', repeat: true });
    else shakeHands();
  };
  for (const name of dataPins) pinMode(new Pin(name), 'input');
  pins.forEach(check);
  // One at a time, since four checks in a row would outlast the samples of version 2 light.
  let turn = 0;
  const timer = setInterval(() => check(pins[++turn & 3], turn & 3), CHECK_MILLISECONDS / 4);
  return () => {
    clearInterval(timer);
    for (const watch of watches) if (watch) clearWatch(watch);
  };
}
