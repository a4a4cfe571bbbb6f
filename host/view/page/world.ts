import * as THREE from 'three';
import { positionOf } from '../../math/pose.js';
import type { Vector } from '../../math/vector.js';
import type { Cell, Guide, Moment, Stage, StationView } from '../feed.js';
import { Figure } from './figure.js';
import { axes, beamMaterial, GRID_STEP, glow, gridModel, markModel, refill, stationModel } from './models.js';
import type { Session } from './session.js';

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
  /** The stations, a sample of the poses, and the floor under them. */
  landmarks: THREE.Vector3[] = [];
  /** From the first station to the second, or along a lone station's line of sight. */
  readonly baseline = new THREE.Vector3();
  labels: Label[] = [];
  private standingLabels: Label[] = [];
  private readonly figures = [new Figure()];
  private chosen = 0;
  private readonly frame = new THREE.Group();
  private readonly floor = new THREE.Group();
  private readonly stations = new THREE.Group();
  private readonly coverage = new THREE.Group();
  private readonly grid = gridModel();
  private readonly marks = new THREE.Group();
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
  private guide?: Guide;
  private drawn = { stations: '', coverage: '', marks: '' };

  constructor() {
    const sun = new THREE.DirectionalLight('white', 1.6);
    sun.position.set(1, 3, 2);
    this.beams.frustumCulled = false;
    this.floor.add(this.grid, this.coverage, this.shadow.add(this.plumb));
    this.frame.add(this.stations, this.marks, ...axes(0.25));
    this.scene.add(this.frame, this.floor, this.beams, sun, new THREE.AmbientLight('white', 1.4));
  }

  /** That of the board whose figures are on show. */
  get figure(): Figure {
    return this.figures[this.chosen];
  }

  show(session: Session, seconds: number): void {
    const { sessions, guide } = session.feed;
    const moment = session.momentAt(seconds);
    this.chosen = sessions.indexOf(session);
    if (session.stage !== this.stage) this.setStage(session.stage);
    if (!moment || moment !== this.moment || guide !== this.guide) this.setMoment(session, moment);
    while (this.figures.length < sessions.length) this.figures.push(new Figure());
    this.labels = [...this.standingLabels];
    this.figures.forEach((figure, at) => {
      figure.object.visible = at < sessions.length;
      if (!figure.object.parent) this.frame.add(figure.object);
      if (!figure.object.visible) return;
      figure.show(sessions[at], seconds);
      const [text, point] = [sessions[at].name, figure.board.getWorldPosition(new THREE.Vector3())];
      if (text && figure.board.visible)
        this.labels.push({ text, className: at === this.chosen ? 'board chosen' : 'board', point });
    });
    const { board } = this.figure;
    this.shadow.visible = this.beams.visible = board.visible;
    if (!board.visible) return;
    this.beams.visible = session.doubtOf(session.fixAt(seconds) ?? 0) !== 'inertial';
    const { x, y, z } = board.getWorldPosition(new THREE.Vector3());
    this.shadow.position.set(x, 0, z);
    this.plumb.scale.y = y - this.floor.position.y;
    this.drawBeams(session.stage.diodes, moment?.stations ?? []);
  }

  private inScene(point: Vector): THREE.Vector3 {
    return new THREE.Vector3(...point).applyQuaternion(this.frame.quaternion);
  }

  private setStage(stage: Stage): void {
    this.stage = stage;
    this.moment = undefined;
    this.drawn.coverage = '';
    this.frame.rotation.x = stage.up === 'z' ? -Math.PI / 2 : 0;
  }

  private setMoment(session: Session, moment: Moment | undefined): void {
    const { guide, live, isWalking } = session.feed;
    [this.moment, this.guide] = [moment, guide];
    const placed = (moment?.stations ?? []).flatMap(({ name, worldFromStation: pose }) =>
      pose ? [{ name, pose }] : [],
    );
    if (this.changed('stations', placed))
      refill(
        this.stations,
        placed.map(({ pose }) => stationModel(pose)),
      );
    const labels = placed.map(({ name, pose }) => ({
      text: name,
      className: '',
      point: this.inScene(positionOf(pose)),
    }));
    this.measure(
      session,
      labels.map(({ point }) => point),
    );
    const marks = guide?.marks ?? [];
    if (this.changed('marks', marks))
      refill(
        this.marks,
        marks.map(({ position }) => markModel(position)),
      );
    for (const { label, position } of marks)
      labels.push({ text: label, className: 'next', point: this.inScene(position) });
    const cellCount = live && !isWalking ? 0 : (moment?.coverage?.cellCount ?? 0);
    const next = isWalking ? moment?.coverage?.next : undefined;
    if (this.changed('coverage', [this.chosen, cellCount, next]))
      this.drawCoverage(session.cells.slice(0, cellCount), next);
    if (next)
      labels.push({ text: 'go here', className: 'next', point: this.inScene(next).setY(this.floor.position.y) });
    this.standingLabels = labels;
  }

  private changed(part: keyof World['drawn'], content: unknown): boolean {
    const before = this.drawn[part];
    this.drawn[part] = JSON.stringify(content);
    return this.drawn[part] !== before;
  }

  private measure(session: Session, stations: THREE.Vector3[]): void {
    const points = [new THREE.Vector3(), ...stations];
    for (const board of session.feed.sessions) {
      const stride = Math.ceil(board.poseCount / SAMPLED_POSES);
      for (let index = 0; index < board.poseCount; index += stride)
        points.push(this.inScene(positionOf(board.pose(index))));
    }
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
          ? [this.inScene(positionOf(worldFromStation)), this.figure.board.localToWorld(new THREE.Vector3(...diode))]
          : [],
      ),
    );
    this.beams.geometry.dispose();
    this.beams.geometry = new THREE.BufferGeometry().setFromPoints(points);
  }
}
