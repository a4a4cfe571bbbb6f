import * as THREE from 'three';
import { norm } from '../../math/vector.js';
import { ROW, type Stage } from '../feed.js';
import { colour } from './dom.js';
import { boardParts, glow, place, refill } from './models.js';
import type { Session } from './session.js';
import { Trail } from './trail.js';

/** A board of a few centimetres would be a dot in a room, so it is drawn with at least this radius. */
const LEAST_RADIUS = 0.16;
/** Nearly all errors are within three sigma. */
export const BUBBLE_SIGMAS = 3;

/** One board in the world frame, with its trail, and a bubble that shows its sigma at the board's own magnification. */
export class Figure {
  readonly board = new THREE.Group();
  magnification = 1;
  private readonly trail = new Trail();
  private readonly bubble = new THREE.Mesh(new THREE.SphereGeometry(1, 32, 16), glow('trail', 0.16));
  private readonly colours = Object.fromEntries(['trail', 'rough', 'inertial'].map((name) => [name, colour(name)]));
  private stage?: Stage;
  readonly object = new THREE.Group().add(this.board, this.bubble, this.trail.object);

  constructor() {
    // A bubble that is smaller than the board still shows through it.
    this.bubble.material.depthTest = false;
  }

  show(session: Session, seconds: number): void {
    if (session.stage !== this.stage) this.setStage(session.stage);
    const fix = session.fixAt(seconds);
    this.trail.show(session, seconds);
    this.board.visible = fix !== undefined;
    this.bubble.visible = fix !== undefined && session.value(fix, ROW.sigma) > 0;
    if (fix === undefined) return;
    place(this.board, session.pose(fix));
    this.bubble.position.copy(this.board.position);
    this.bubble.scale.setScalar(BUBBLE_SIGMAS * session.value(fix, ROW.sigma) * this.magnification || 1);
    this.bubble.material.color.set(this.colours[session.doubtOf(fix) ?? 'trail']);
  }

  private setStage(stage: Stage): void {
    const radius = Math.max(0.005, ...stage.diodes.map(norm));
    this.stage = stage;
    this.magnification = Math.ceil(LEAST_RADIUS / radius);
    this.board.scale.setScalar(this.magnification);
    refill(this.board, boardParts(stage.diodes, radius));
  }
}
