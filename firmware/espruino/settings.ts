// What `pharos flash` decides. It writes this object at the top of the module, as SETTINGS.

export const MODULE_FILE = 'pharos';
export const CORE_FILE = 'pharos.core';
export const TS4231_FILE = 'pharos.ts4231';

export interface Settings {
  /** By diode, the name of its pin. */
  pins: string[];
  /** How those pins are pulled, which keeps an unplugged one quiet. */
  mode: 'input' | 'input_pullup' | 'input_pulldown';
  /** With timer capture: by diode, its channel of TIM2, from 0. */
  channels?: number[];
  /** With TS4231s: by diode, the pin of its D line. */
  dataPins?: string[];
  /** For the native engine: the checksum of the core's file (see core-file.ts), and where in that file the setup starts. */
  checksum?: number;
  setupAt?: number;
  /** The chip of its IMU. */
  imu?: string;
  /** For the interpreted engine. */
  interpreted?: InterpretedSettings;
}

export interface InterpretedSettings {
  /** The diodes in the rig's plane: x0, y0, x1, y1, ... */
  points: number[];
  /** Half the mean squared distance of those points from their centre. */
  spread: number;
  /** x, y, z, qw, qx, qy, qz; left out when it is the identity. */
  planeFromRig?: number[];
  /** The diode whose pulses are read for the flashes. */
  reference: number;
  /** The edge with which light begins. */
  edge: 'rising' | 'falling';
  /** The fields of the setup line. */
  setup: string;
}

declare const SETTINGS: Settings;
export const settings = (): Settings => SETTINGS;
