// What `flash` tells its user about the firmware that it has built.
import { DECK_RX_PIN, DECK_TX_PIN } from '../../../firmware/espruino/inputs/pins.js';
import type { FirmwareOptions } from './options.js';
import { planFirmware } from './plan.js';

/** The limit is from the readme of Bitcraze's lighthouse-fpga, and the pins are from the deck's schematic, revision D. */
const DECK_WIRING = [
  'the deck takes 3.0 V signals, and the 3.3 V of the Pico damages it.',
  `Join ${DECK_TX_PIN} to the deck's RX (left connector, pin 3) only through 1 kilohm, with 4.7 kilohm from RX to ground.`,
  `The deck's TX (pin 2) goes through 1 kilohm to ${DECK_RX_PIN}, its GND (pin 10) to ground,`,
  "and its VCOM (right connector, pin 9) to the Pico's 5 V pin. See docs/hardware.md.",
].join(' ');

export function wiringWarnings(options: FirmwareOptions): string[] {
  const { frontEnd, engine } = planFirmware(options);
  if (frontEnd === 'deck') return [DECK_WIRING];
  if (frontEnd !== 'ts4231' || engine === 'native') return [];
  return [
    "the interpreted engine sets a TS4231 up a thousand times more slowly than Triad's own library does, and the chip may not accept that. A Pico with --engine native keeps to Triad's pace.",
  ];
}

/** As in `front end ts4231, pins A0,A1,A2,A3, the rig, 2 stations`. */
export function describeKept({ frontEnd, pins, rig, stations = [], engine, imu }: FirmwareOptions): string {
  const parts = [
    engine === 'js' && 'the interpreted engine',
    frontEnd && `front end ${frontEnd}`,
    pins && `pins ${pins}`,
    imu && `IMU ${imu}`,
    rig && 'the rig',
    stations.length > 0 && `${stations.length} ${stations.length === 1 ? 'station' : 'stations'}`,
  ];
  return parts.filter(Boolean).join(', ');
}
