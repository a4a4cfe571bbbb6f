import * as THREE from 'three';
import { positionOf } from '../../math/pose.js';
import { norm, type Vector } from '../../math/vector.js';
import type { Cell, Moment, Stage, StationView } from '../feed.js';
import { axes, beamMaterial, boardParts, GRID_STEP, glow, gridModel, place, refill, stationModel } from './models.js';
import type { Session } from './session.js';
import { Trail } from './trail.js';

/** A board of a few centimetres would be a dot in a room, so it is drawn with at least this radius. */
const LEAST_RADIUS = 0.16;
/** In a station's frame nothing says where the floor is. The grid lies this far under all that is seen. */
const CLEARANCE = 0.3;
const SAMPLED_POSES = 500;

export interface Label {
  text: string;
  className: string;
  point: THREE.Vector3;
}

/** The scene. `frame` holds all that is given in world coordinates, turned so that up is three.js's y. */
export class World {
  readonly scene = new THREE.Scene();
  readonly board = new THREE.Group();
  /** The stations, a sample of the poses, and the floor under them. */
  landmarks: THREE.Vector3[] = [];
  /** From the first station to the second, or along a lone station's line of sight. */
  readonly baseline = new THREE.Vector3();
  labels: Label[] = [];
  magnification = 1;
  private readonly frame = new THREE.Group();
  private readonly floor = new THREE.Group();
  private readonly stations = new THREE.Group();
  private readonly coverage = new THREE.Group();
  private readonly grid = gridModel();
  private readonly trail = new Trail();
  private readonly beams = new THREE.LineSegments(new THREE.BufferGeometry(), beamMaterial(0.22));
  private readonly shadow = new THREE.Mesh(
    new THREE.RingGeometry(0.05, 0.06, 32).rotateX(-Math.PI / 2),
    glow('trail', 0.7),
  );
  private readonly plumb = new THREE.Mesh(
    new THREE.CylinderGeometry(0.002, 0.002, 1).translate(0, 0.5, 0),
    glow('trail', 0.35),
  );
  private stage?: Stage;
  private moment?: Moment;
  private drawn = { stations: '', coverage: '' };

  constructor() {
    const sun = new THREE.DirectionalLight('white', 1.6);
    sun.position.set(1, 3, 2);
    this.beams.frustumCulled = false;
    this.floor.add(this.grid, this.coverage, this.shadow.add(this.plumb));
    this.frame.add(this.board, this.stations, this.trail.object, ...axes(0.25));
    this.scene.add(this.frame, this.floor, this.beams, sun, new THREE.AmbientLight('white', 1.4));
  }

  show(session: Session, seconds: number): void {
    const moment = session.momentAt(seconds);
    if (session.stage !== this.stage) this.setStage(session.stage);
    if (!moment || moment !== this.moment) this.setMoment(session, moment);
    const fix = session.fixAt(seconds);
    this.board.visible = this.shadow.visible = this.beams.visible = fix !== undefined;
    this.trail.show(session, seconds);
    if (fix === undefined) return;
    place(this.board, session.pose(fix));
    const { x, y, z } = this.board.getWorldPosition(new THREE.Vector3());
    this.shadow.position.set(x, 0, z);
    this.plumb.scale.y = y - this.floor.position.y;
    this.drawBeams(session.stage.diodes, moment?.stations ?? []);
  }

  private inScene(point: Vector): THREE.Vector3 {
    return new THREE.Vector3(...point).applyQuaternion(this.frame.quaternion);
  }

  private setStage(stage: Stage): void {
    const radius = Math.max(0.005, ...stage.diodes.map(norm));
    this.stage = stage;
    this.moment = undefined;
    this.drawn.coverage = '';
    this.magnification = Math.ceil(LEAST_RADIUS / radius);
    this.frame.rotation.x = stage.up === 'z' ? -Math.PI / 2 : 0;
    this.board.scale.setScalar(this.magnification);
    refill(this.board, boardParts(stage.diodes, radius));
  }

  private setMoment(session: Session, moment: Moment | undefined): void {
    this.moment = moment;
    const placed = (moment?.stations ?? []).flatMap(({ name, worldFromStation: pose }) =>
      pose ? [{ name, pose }] : [],
    );
    if (this.changed('stations', placed))
      refill(
        this.stations,
        placed.map(({ pose }) => stationModel(pose)),
      );
    this.labels = placed.map(({ name, pose }) => ({
      text: name,
      className: '',
      point: this.inScene(positionOf(pose)),
    }));
    this.measure(session);
    const { cellCount = 0, next } = moment?.coverage ?? {};
    if (this.changed('coverage', [cellCount, next])) this.drawCoverage(session.cells.slice(0, cellCount), next);
    if (next)
      this.labels.push({ text: 'go here', className: 'next', point: this.inScene(next).setY(this.floor.position.y) });
  }

  private changed(part: 'stations' | 'coverage', content: unknown): boolean {
    const before = this.drawn[part];
    this.drawn[part] = JSON.stringify(content);
    return this.drawn[part] !== before;
  }

  private measure(session: Session): void {
    const stations = this.labels.map(({ point }) => point);
    const points = [new THREE.Vector3(), ...stations];
    const stride = Math.ceil(session.poseCount / SAMPLED_POSES);
    for (let index = 0; index < session.poseCount; index += stride)
      points.push(this.inScene(positionOf(session.pose(index))));
    const bounds = new THREE.Box3().setFromPoints(points);
    const level = session.stage.up === 'z' ? 0 : Math.floor((bounds.min.y - CLEARANCE) * 4) / 4;
    const middle = bounds.getCenter(new THREE.Vector3()).setY(level);
    this.floor.position.y = level;
    this.grid.position.copy(middle).setY(0).divideScalar(GRID_STEP).round().multiplyScalar(GRID_STEP);
    this.landmarks = [
      ...points,
      ...points.slice(1 + stations.length).map((point) => point.clone().setY(level)),
      middle,
    ];
    if (stations.length > 1) this.baseline.subVectors(stations[1], stations[0]);
    else this.baseline.set(0, 0, 1);
  }

  /** Tiles on the floor. A square that is done has two, which make it brighter. */
  private drawCoverage(cells: Cell[], next: Vector | undefined): void {
    const tiles = new THREE.InstancedMesh(
      new THREE.PlaneGeometry(0.92, 0.92).rotateX(-Math.PI / 2),
      glow('good', 0.07),
      cells.length,
    );
    cells.forEach(({ centre, size }, index) => {
      tiles.setMatrixAt(index, new THREE.Matrix4().makeScale(size, 1, size).setPosition(this.inScene(centre).setY(0)));
    });
    const target = new THREE.Mesh(new THREE.RingGeometry(0.1, 0.125, 40).rotateX(-Math.PI / 2), glow('good'));
    if (next) target.position.copy(this.inScene(next).setY(0.002));
    refill(this.coverage, next ? [tiles, target] : [tiles]);
  }

  private drawBeams(diodes: Vector[], stations: StationView[]): void {
    const points = stations.flatMap(({ worldFromStation, sight }) =>
      diodes.flatMap((diode, index) =>
        worldFromStation && (sight?.[index] ?? 1) > 0.5
          ? [this.inScene(positionOf(worldFromStation)), this.board.localToWorld(new THREE.Vector3(...diode))]
          : [],
      ),
    );
    this.beams.geometry.dispose();
    this.beams.geometry = new THREE.BufferGeometry().setFromPoints(points);
  }
}
