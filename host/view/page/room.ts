import * as THREE from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { byId, element, setText } from './dom.js';
import { BUBBLE_SIGMAS } from './figure.js';
import { GRID_STEP } from './models.js';
import type { Session } from './session.js';
import { World } from './world.js';

const FIELD_DEGREES = 32;
const FOLLOW_DISTANCE = 2.2;
const MARGIN = 0.3;

/** The camera's direction from its target: a little from above, and nearly square to the baseline. */
const across = ({ x, z }: THREE.Vector3): THREE.Vector3 =>
  new THREE.Vector3().setFromSphericalCoords(1, 1.2, Math.atan2(x, z) + 1.2);

/** The 3D view and its camera, which keeps everything in sight until the user takes it over. */
export class Room {
  private readonly box = byId('room');
  private readonly world = new World();
  private readonly renderer = new THREE.WebGLRenderer({ antialias: true, alpha: true });
  private readonly camera = new THREE.PerspectiveCamera(FIELD_DEGREES, 1, 0.02, 500);
  private readonly controls = new OrbitControls(this.camera, this.renderer.domElement);
  private mode: 'fit' | 'free' | 'follow' = 'fit';

  /** `invalidate` asks for a call of `show`. */
  constructor(private readonly invalidate: () => void) {
    this.box.prepend(this.renderer.domElement);
    this.controls.addEventListener('change', () => this.mode !== 'fit' && invalidate());
    this.controls.addEventListener('start', () => this.mode === 'fit' && this.setMode('free'));
    byId('fit').addEventListener('click', () => this.setMode('fit'));
    byId('follow').addEventListener('click', () => this.setMode(this.mode === 'follow' ? 'fit' : 'follow'));
    new ResizeObserver(() => this.resize()).observe(this.box);
    this.resize();
  }

  show(session: Session, seconds: number): void {
    const { world, camera, controls } = this;
    world.show(session, seconds);
    if (this.mode === 'fit') this.fit();
    if (this.mode === 'follow')
      this.aim(world.figure.board.getWorldPosition(new THREE.Vector3()), controls.getDistance());
    this.renderer.render(world.scene, camera);
    const labels = world.labels.flatMap(({ text, className, point }) => {
      const { x, y, z } = point.clone().project(camera);
      const label = element('span', `label ${className}`, text);
      // Its anchor slides from its left end to its right across the picture, which keeps all of it inside.
      label.style.setProperty('--across', `${50 + x * 50}%`);
      label.style.setProperty('--down', `${50 - y * 50}%`);
      return z < 1 && Math.max(Math.abs(x), Math.abs(y)) < 1 ? [label] : [];
    });
    byId('labels').replaceChildren(...labels);
    const { magnification } = world.figure;
    const enlarged = magnification > 1 ? `, and both are enlarged ${magnification} times` : '';
    setText(
      'legend',
      `Squares are ${GRID_STEP} m; ${session.stage.up} is up. The board's bubble is ${BUBBLE_SIGMAS} sigma${enlarged}. Drag to look around.`,
    );
  }

  private setMode(mode: Room['mode']): void {
    this.mode = mode;
    byId('follow').ariaPressed = String(mode === 'follow');
    if (mode === 'follow') this.aim(this.controls.target.clone(), FOLLOW_DISTANCE);
    this.invalidate();
  }

  /** Steps back until every landmark is inside the picture.  */
  private fit(): void {
    const { camera, controls } = this;
    const { landmarks } = this.world;
    const centre = new THREE.Box3().setFromPoints(landmarks).getCenter(new THREE.Vector3());
    camera.position.copy(controls.target).add(across(this.world.baseline));
    controls.update();
    const rise = Math.tan(THREE.MathUtils.degToRad(FIELD_DEGREES / 2));
    const cameraFromScene = camera.quaternion.clone().invert();
    const distances = landmarks.map((landmark) => {
      const { x, y, z } = landmark.clone().sub(centre).applyQuaternion(cameraFromScene);
      return z + (Math.max(Math.abs(y), Math.abs(x) / camera.aspect) + MARGIN) / rise;
    });
    this.aim(centre, Math.max(...distances));
  }

  /** From the same direction as before. */
  private aim(target: THREE.Vector3, distance: number): void {
    this.camera.position.sub(this.controls.target).setLength(distance).add(target);
    this.controls.target.copy(target);
    this.controls.update();
  }

  private resize(): void {
    const { clientWidth: width, clientHeight: height } = this.box;
    this.renderer.setPixelRatio(devicePixelRatio);
    this.renderer.setSize(width, height, false);
    this.camera.aspect = width / height;
    this.camera.updateProjectionMatrix();
    this.controls.update();
    this.invalidate();
  }
}
