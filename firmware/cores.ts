/** A native core. Its program is `native/<entry>.ts`, and its JavaScript is `espruino/entries/native-<entry>.ts`. */
export interface CoreBuild {
  name: string;
  entry: string;
  /** The one version of Lighthouse that it tracks. */
  version: 1 | 2;
  /** Whether its tracker takes an IMU. */
  imu?: boolean;
}

export const CORES: CoreBuild[] = [
  { name: 'pulses', entry: 'pulses', version: 1 },
  { name: 'deck', entry: 'deck', version: 2 },
  { name: 'coded', entry: 'coded', version: 2 },
  { name: 'pulses-imu', entry: 'pulses', version: 1, imu: true },
  { name: 'deck-imu', entry: 'deck', version: 2, imu: true },
  { name: 'coded-imu', entry: 'coded', version: 2, imu: true },
];
