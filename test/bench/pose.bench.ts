// The per-frame solvers beside OpenCV's, in one process and on the same noisy views of a VRduino.
import { createRequire } from 'node:module';
import { makePose, poseOfTransform, transformPoint } from '../../host/math/pose.js';
import { fromRotationVector, multiply } from '../../host/math/quaternion.js';
import { Random } from '../../host/math/random.js';
import { median, rms } from '../../host/math/statistics.js';
import { DEGREE } from '../../host/math/units.js';
import { BUILT_IN_RIGS } from '../../host/model/built-in-rigs.js';
import { coreRig, coreStations } from '../../host/model/core.js';
import { DEFAULT_NOISE } from '../../host/simulate/lighthouse/settings.js';
import { Sweep } from '../../shared/lighthouse/sweep.js';
import { FrameSolver, METHOD_HOMOGRAPHY, METHOD_REFINED, METHOD_RIGID } from '../../shared/track/frame-solver.js';
import { apart, column } from '../support/tracking.js';
import { figure, secondsOf } from './figure.js';

const VIEWS = 2000;
const ROUNDS = 21;
const rig = BUILT_IN_RIGS.vrduino;

/** From 0.5 to 2 m, tilted by 15 to 55 degrees, with tangent coordinates as a camera would give them. */
function makeView(random) {
  const range = random.uniform(0.5, 2);
  const [tilt, lean] = [random.uniform(15, 55) * DEGREE, random.uniform(0, 2 * Math.PI)];
  const truth = makePose(
    [random.uniform(-0.15, 0.15) * range, random.uniform(-0.15, 0.15) * range, -range],
    multiply(
      fromRotationVector([tilt * Math.cos(lean), tilt * Math.sin(lean), 0]),
      fromRotationVector([0, 0, random.uniform(-Math.PI, Math.PI)]),
    ),
  );
  const angles = rig.sensors.map(({ position }) => {
    const [x, y, z] = transformPoint(truth, position);
    return [-Math.atan2(x, -z), Math.atan2(y, -z)].map((angle) => angle + random.normal(DEFAULT_NOISE));
  });
  return { truth, angles, image: angles.flatMap(([h, v]) => [-Math.tan(h), -Math.tan(v)]) };
}

/** The whole of `track`'s solver for one pose, from the angles to the fix. */
function pharosSolver(method) {
  const table = coreStations([], 1);
  table.occupy(0, 1, 0);
  let latest;
  const solver = new FrameSolver(coreRig(rig), table, { onFix: (fix) => (latest = fix) }, method);
  // OpenCV states no sigma either.
  solver.statesErrors = false;
  const sweep = new Sweep(4);
  return {
    solve({ angles }) {
      latest = undefined;
      // A second later, so that the first sweep finds no partner and costs no solve.
      sweep.time.whole++;
      for (sweep.axis = 0; sweep.axis < 2; sweep.axis++) {
        sweep.count = 0;
        for (let sensor = 0; sensor < 4; sensor++) sweep.add(sensor, angles[sensor][sweep.axis], 0);
        solver.onSweep(sweep);
      }
    },
    pose: () => poseOfTransform(latest.worldFromRig),
  };
}

/** Every matrix is made once, so that only the call is timed. */
function openCvSolver(cv, method) {
  const points = cv.matFromArray(
    4,
    3,
    cv.CV_64F,
    rig.sensors.flatMap(({ position }) => position),
  );
  const [image, camera, distortion] = [new cv.Mat(4, 2, cv.CV_64F), cv.Mat.eye(3, 3, cv.CV_64F), new cv.Mat()];
  const [turn, shift] = [new cv.Mat(), new cv.Mat()];
  return {
    solve(view) {
      image.data64F.set(view.image);
      cv.solvePnP(points, image, camera, distortion, turn, shift, false, method);
    },
    pose() {
      const [x, y, z] = shift.data64F;
      return makePose([x, -y, -z], multiply([0, 1, 0, 0], fromRotationVector([...turn.data64F])));
    },
  };
}

function errorsOf(solver, views) {
  const errors = views.map((view) => {
    solver.solve(view);
    return apart(solver.pose(), view.truth);
  });
  return { mm: rms(column(errors, 'mm')), degrees: median(column(errors, 'degrees')) };
}

async function compare(views, [name, ours], [peerName, peer], speedUp, { asExact = true } = {}) {
  const [own, theirs] = [errorsOf(ours, views), errorsOf(peer, views)];
  const microseconds = async (solver) => ((await secondsOf(() => views.map(solver.solve), { runs: 1 })) / VIEWS) * 1e6;
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) rounds.push([await microseconds(ours), await microseconds(peer)]);
  const [ownTime, peerTime] = [median(column(rounds, 0)), median(column(rounds, 1))];
  figure(`${peerName}, time`, peerTime, 'us');
  figure(`${name}, time`, ownTime, 'us');
  // Round by round, since a shared machine changes its speed between them.
  const ratio = median(rounds.map(([own, peer]) => peer / own));
  figure(`${name} against ${peerName}`, ratio, 'times as fast', { atLeast: speedUp });
  // Both are given to three digits: past that, two solvers of one problem differ only by chance.
  const rounded = (value) => Number(value.toPrecision(3));
  figure(`${name}, RMS position error`, rounded(own.mm), 'mm', asExact ? { atMost: rounded(theirs.mm) } : {});
  figure(
    `${name}, median rotation error`,
    rounded(own.degrees),
    'degrees',
    asExact ? { atMost: rounded(theirs.degrees) } : {},
  );
}

// The module is a thenable that resolves to itself, so it must never be awaited.
const cv = createRequire(import.meta.url)('@techstark/opencv-js');
await new Promise((ready) => cv.then(() => ready()));
const random = new Random(1);
const views = Array.from({ length: VIEWS }, () => makeView(random));
const [ippe, iterative] = ['IPPE', 'ITERATIVE'].map((name) => [name, openCvSolver(cv, cv[`SOLVEPNP_${name}`])]);
await compare(views, ['rigid', pharosSolver(METHOD_RIGID)], ippe, 15);
await compare(views, ['refined', pharosSolver(METHOD_REFINED)], iterative, 20);
// The textbook's method has two spare freedoms, which take up noise. `rigid` is the homography with IPPE's error.
await compare(views, ['homography', pharosSolver(METHOD_HOMOGRAPHY)], ippe, 15, { asExact: false });
