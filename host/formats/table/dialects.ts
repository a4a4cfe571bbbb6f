// Headers that other programs publish, where a list of aliases is not enough.

interface Dialect {
  /** One heading of the header matches this. */
  mark: RegExp;
  /** What is left out of every heading. */
  prefix?: RegExp;
}

/** All of them count time in whole nanoseconds, and do not always say so. */
const DIALECTS: Dialect[] = [
  // `rostopic echo -p`, for the Imu, Odometry, Pose, Point and Transform messages.
  { mark: /^field\./, prefix: /^field\.((pose|transform)\.)*/ },
  // EuRoC and TUM-VI.
  { mark: /^[pqwa]_RS_/ },
  // Kalibr's imu0.csv.
  { mark: /^omega_x$/ },
];

export function plainHeadings(cells: readonly string[]): { headings: readonly string[]; nanoseconds: boolean } {
  const dialect = DIALECTS.find(({ mark }) => cells.some((cell) => mark.test(cell)));
  const prefix = dialect?.prefix;
  return { headings: prefix ? cells.map((cell) => cell.replace(prefix, '')) : cells, nanoseconds: !!dialect };
}
