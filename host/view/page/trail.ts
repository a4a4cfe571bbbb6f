import * as THREE from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import { ROW } from '../feed.js';
import { colour } from './dom.js';
import { type Session, STALE_SECONDS } from './session.js';

const TRAIL_SECONDS = 12;
const MOST_SEGMENTS = 800;

/** The way that the board came, coloured by its flags, fading with age, and broken where there was no fix. */
export class Trail {
  private readonly ends = new Float32Array(MOST_SEGMENTS * 6);
  private readonly colours = new Float32Array(MOST_SEGMENTS * 6);
  private readonly geometry = new LineSegmentsGeometry().setPositions(this.ends).setColors(this.colours);
  private readonly fresh = Object.fromEntries(
    ['trail', 'rough', 'inertial'].map((name) => [name, new THREE.Color(colour(name))]),
  );
  private readonly faded = new THREE.Color(colour('rule'));
  readonly object = new LineSegments2(this.geometry, new LineMaterial({ vertexColors: true, linewidth: 2.5 }));

  constructor() {
    this.object.frustumCulled = false;
  }

  show(session: Session, seconds: number): void {
    const first = session.posesUpTo(seconds - TRAIL_SECONDS);
    const last = session.posesUpTo(seconds) - 1;
    const stride = Math.max(1, Math.ceil((last - first) / MOST_SEGMENTS));
    const shade = new THREE.Color();
    let count = 0;
    for (let index = last; index - stride >= first; index -= stride) {
      if (session.seconds(index) - session.seconds(index - stride) > STALE_SECONDS) continue;
      const fresh = this.fresh[session.doubtOf(index) ?? 'trail'];
      shade.lerpColors(this.faded, fresh, (1 - (seconds - session.seconds(index)) / TRAIL_SECONDS) ** 2);
      [index, index - stride].forEach((row, end) => {
        const at = count * 6 + end * 3;
        for (let axis = 0; axis < 3; axis++) this.ends[at + axis] = session.value(row, ROW.pose + axis);
        shade.toArray(this.colours, at);
      });
      count++;
    }
    this.geometry.instanceCount = count;
    for (const name of ['instanceStart', 'instanceColorStart']) this.geometry.attributes[name].needsUpdate = true;
  }
}
