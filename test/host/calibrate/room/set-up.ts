// `pharos setup` in this process, in any simulated room.
import { ROOM_MARKS } from '../../../../host/board/virtual/room.js';
import { RoomBoard } from '../../../../host/board/virtual/room-board.js';
import { Guide } from '../../../../host/cli/setup/guide.js';
import { firstStep, setUp } from '../../../../host/cli/setup/set-up.js';
import { readStations } from '../../../../host/formats/stations-file.js';
import { compose, invert, rotationOf, transformPoint } from '../../../../host/math/pose.js';
import { angleBetween } from '../../../../host/math/quaternion.js';
import { distance } from '../../../../host/math/vector.js';
import { viewLive } from '../../../../host/view/view.js';

/** The worst that any station of the file makes of the true marks and axes. */
export async function frameErrors(scene, path) {
  const found = await readStations(path);
  const foundFromTrue = scene.stations.map(({ id, worldFromStation }) =>
    compose(found.find((one) => one.id === id).worldFromStation, invert(worldFromStation)),
  );
  return {
    position: Math.max(
      ...foundFromTrue.flatMap((pose) => ROOM_MARKS.map((mark) => distance(transformPoint(pose, mark), mark))),
    ),
    rotation: Math.max(...foundFromTrue.map((pose) => angleBetween(rotationOf(pose), [1, 0, 0, 0]))),
  };
}

/** `rig` is the one that the user gives. With a `keyboard`, `onText` sees each instruction, and the user does the taping. */
export async function setUpIn(scene, folder, { rig = scene.rig, from, keyboard, onText } = {}) {
  const viewer = await viewLive('the virtual board');
  const guide = new Guide({ ...viewer, guide: ({ text }) => onText?.(text) }, new AbortController().signal, keyboard);
  const board = Object.assign(new RoomBoard(scene), keyboard && { taped: undefined });
  const speed = process.env.PHAROS_SIM_SPEED;
  process.env.PHAROS_SIM_SPEED = 'max';
  try {
    return await setUp({ board, guide, folder }, firstStep({ folder }, from), rig);
  } finally {
    process.env.PHAROS_SIM_SPEED = speed ?? '';
    guide.close();
    await viewer.close();
  }
}
