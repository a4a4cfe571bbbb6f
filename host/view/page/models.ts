// The things in the 3D view, each in its own frame and in metres.
import * as THREE from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import type { Pose } from '../../math/pose.js';
import type { Vector } from '../../math/vector.js';
import { colour } from './dom.js';

export const GRID_STEP = 0.5;
const GRID_REACH = 9;

export const glow = (name: string, opacity = 1): THREE.MeshBasicMaterial =>
  new THREE.MeshBasicMaterial({
    color: colour(name),
    opacity,
    transparent: opacity < 1,
    depthWrite: opacity === 1,
    side: THREE.DoubleSide,
  });

const solid = (color: string): THREE.Material => new THREE.MeshLambertMaterial({ color });

export function place(object: THREE.Object3D, [x, y, z, qw, qx, qy, qz]: Pose): void {
  object.position.set(x, y, z);
  object.quaternion.set(qx, qy, qz, qw);
}

/** Frees what the graphics card holds of a group's children, and gives it new ones. */
export function refill(group: THREE.Group, children: THREE.Object3D[]): void {
  group.traverse((object) => {
    const { geometry, material } = object as Partial<THREE.Mesh<THREE.BufferGeometry, THREE.Material>>;
    geometry?.dispose();
    material?.dispose();
  });
  group.clear();
  for (const child of children) group.add(child);
}

function stroke(points: number[], name: string, linewidth: number): LineSegments2 {
  return new LineSegments2(
    new LineSegmentsGeometry().setPositions(points),
    new LineMaterial({ color: colour(name), linewidth }),
  );
}

export const axes = (length: number): THREE.Object3D[] =>
  ['x', 'y', 'z'].map((name, axis) => stroke([0, 0, 0, ...[0, 1, 2].map((i) => (i === axis ? length : 0))], name, 2.5));

/** A plate under the diodes if they lie flat, or else a body among them. */
export function boardParts(diodes: Vector[], radius: number): THREE.Object3D[] {
  const bounds = new THREE.Box3().setFromPoints(diodes.map((diode) => new THREE.Vector3(...diode)));
  const size = bounds.getSize(new THREE.Vector3());
  const flat = Math.min(size.x, size.y, size.z) < radius * 0.05;
  const sides = size
    .toArray()
    .map((side) => (side < radius * 0.05 ? radius * 0.08 : flat ? side + radius * 0.4 : side * 0.55));
  const body = new THREE.Mesh(new THREE.BoxGeometry(...sides), solid('#1f8f6b'));
  bounds.getCenter(body.position);
  const lamps = diodes.map((diode) => {
    const lamp = new THREE.Mesh(new THREE.SphereGeometry(radius * (flat ? 0.1 : 0.06), 12, 8), glow('lamp'));
    lamp.position.set(...diode);
    return lamp;
  });
  return [body, ...lamps, ...axes(radius * 1.5)];
}

/** It looks along -z. */
export function stationModel(worldFromStation: Pose): THREE.Object3D {
  const body = new THREE.Mesh(new THREE.BoxGeometry(0.11, 0.11, 0.09).translate(0, 0, 0.046), solid('#56637a'));
  const face = new THREE.Mesh(new THREE.CircleGeometry(0.035, 24), glow('lamp'));
  const fan = new THREE.ConeGeometry(0.26, 0.2, 4, 1, true)
    .rotateY(Math.PI / 4)
    .translate(0, -0.1, 0)
    .rotateX(Math.PI / 2);
  const outline = new THREE.LineSegments(new THREE.EdgesGeometry(fan), beamMaterial(0.45));
  const model = new THREE.Group().add(body, face, new THREE.Mesh(fan, glow('lamp', 0.06)), outline);
  place(model, worldFromStation);
  return model;
}

export function markModel(position: Vector): THREE.Object3D {
  const mark = new THREE.Mesh(new THREE.SphereGeometry(0.03, 16, 8), glow('good'));
  mark.position.set(...position);
  return mark;
}

export const beamMaterial = (opacity: number): THREE.LineBasicMaterial =>
  new THREE.LineBasicMaterial({ color: colour('lamp'), opacity, transparent: true });

/** A floor that fades towards its rim. */
export function gridModel(): THREE.Object3D {
  const { r, g, b } = new THREE.Color(colour('faint'));
  const points: number[] = [];
  const colours: number[] = [];
  const add = (x: number, z: number): void => {
    points.push(x * GRID_STEP, 0, z * GRID_STEP);
    colours.push(r, g, b, 0.4 * Math.max(0, 1 - Math.hypot(x, z) / GRID_REACH));
  };
  for (let x = -GRID_REACH; x < GRID_REACH; x++)
    for (let z = -GRID_REACH; z < GRID_REACH; z++)
      for (const [dx, dz] of [
        [0, 0],
        [1, 0],
        [0, 0],
        [0, 1],
      ])
        add(x + dx, z + dz);
  const geometry = new THREE.BufferGeometry()
    .setAttribute('position', new THREE.Float32BufferAttribute(points, 3))
    .setAttribute('color', new THREE.Float32BufferAttribute(colours, 4));
  return new THREE.LineSegments(
    geometry,
    new THREE.LineBasicMaterial({ vertexColors: true, transparent: true, depthWrite: false }),
  );
}
