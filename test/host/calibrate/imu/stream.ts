const rowOf = (columns, row) => columns?.map((column) => column[row]);

function sampleOf(log, row) {
  const [gyro, acceleration, orientation] = [log.gyro, log.acceleration, log.orientation].map((set) => rowOf(set, row));
  return { t: log.t[row], gyro, acceleration, orientation };
}

/** Feeds a simulation to an aligner as it would arrive, and calls `each` with the time after every IMU sample. */
export function stream(aligner, { imu, optical, head }, each = () => {}) {
  for (let row = 0, next = 0; row < imu.t.length; row++) {
    aligner.addImu(sampleOf(imu, row));
    if (head) aligner.addHead(sampleOf(head, row));
    for (; optical.t[next] <= imu.t[row]; next++) {
      aligner.addOptical({ t: optical.t[next], position: rowOf(optical.position, next) });
    }
    each(imu.t[row]);
  }
}
