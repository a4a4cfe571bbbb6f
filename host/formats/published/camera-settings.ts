// Cameras as OpenCV, ROS, Kalibr and EuRoC write them, in YAML or JSON. One table of keys serves them all.
import { z } from 'zod';
import { InputError } from '../../errors.js';
import { compose, identityPose, invert, makePose, type Pose } from '../../math/pose.js';
import type { Camera, Projection } from '../../solve/resection/camera.js';
import { quoted } from '../io/faults.js';
import type { Input } from '../io/input.js';
import { decimal, readSettings, type SettingsOptions } from '../io/settings.js';
import { headText } from '../io/text.js';
import type { Warn } from '../io/warnings.js';
import { NO_ROTATION, quaternionOfRows } from '../plausibility.js';
import { cleanName } from '../table/cells.js';
import { fold } from '../table/units.js';

/** Letter case and underscores do not matter, so `camera_matrix` is `cameraMatrix` too. */
const KEYS = {
  matrix: ['camera_matrix', 'K', 'mtx', 'intrinsic_matrix', 'M1', 'K1', 'camera_matrix1'],
  intrinsics: ['intrinsics'],
  terms: [
    'distortion_coefficients',
    'distortion_coeffs',
    'dist_coeffs',
    'dist_coeff',
    'dist',
    'distortion',
    'D',
    'D1',
    'dist_coeffs1',
  ],
  secondMatrix: ['M2', 'K2', 'camera_matrix2'],
  secondTerms: ['D2', 'dist_coeffs2'],
  secondRotation: ['R'],
  secondShift: ['T'],
  cameraFromImu: ['T_cam_imu'],
  cameraFromPrevious: ['T_cn_cnm1'],
  bodyFromCamera: ['T_BS'],
} as const;

export const CAMERA_SETTINGS =
  /(^|[{,])[ \t]*"?(camera_?matrix1?|intrinsics|intrinsic_?matrix|K|mtx|M1|K1)"?[ \t]*:\s*[[{!\-\w"]/im;

const DISTORTION_KEY = /\b(\w*dist(?!ortion_model|ance)\w*|\w*coef\w*)"?\s*:/i;

const PROJECTIONS: Record<Projection, string[]> = {
  pinhole: [
    'pinhole',
    'none',
    'plumbbob',
    'radtan',
    'radialtangential',
    'rationalpolynomial',
    'opencv',
    'radial',
    'full',
  ],
  fisheye: ['fisheye', 'equidistant', 'equi', 'opencvfisheye', 'kannalabrandt'],
};
const TERMS = { pinhole: ['k1', 'k2', 'p1', 'p2', 'k3'], fisheye: ['k1', 'k2', 'k3', 'k4'] } as const;

export const projectionOf = (model: string): Projection | undefined =>
  (['pinhole', 'fisheye'] as const).find((projection) => PROJECTIONS[projection].includes(fold(model)));

/** A list, a list of rows, or OpenCV's matrix, which has them under `data`. */
const numbers = z.preprocess(
  (value) => [value && typeof value === 'object' && 'data' in value ? value.data : value].flat(3),
  z.array(decimal),
);
const text = z.union([z.string(), z.number()]).transform(String).nullish();
const fields = {
  ...Object.fromEntries(Object.values(KEYS).flatMap((keys) => keys.map((key) => [key, numbers.nullish()]))),
  camera_name: text,
  camera_model: text,
  distortion_model: text,
  fisheye_model: z.union([z.boolean(), decimal]).nullish(),
};
const entry = z.object(fields);
const CHAIN = Array.from({ length: 16 }, (_, index) => `cam${index}`);
const schema = z.object({ ...fields, ...Object.fromEntries(CHAIN.map((name) => [name, entry.optional()])) });

type Entry = z.infer<typeof entry>;

const numbersOf = (one: Entry, what: keyof typeof KEYS): number[] | undefined =>
  KEYS[what].map((key) => Reflect.get(one, key)).find(Boolean);

/** `rostopic echo` ends each message with a line of dashes. The first is enough. */
const mend = (yaml: string): string => (/^header:/.test(yaml) ? yaml.split(/^---$/m)[0] : yaml);

class CameraReader {
  constructor(
    private readonly file: string,
    private readonly head: string,
    private readonly warn?: Warn,
  ) {}

  /** Kalibr's chain. The rig's frame is the IMU's if the file has one, and else the first camera's. */
  chain(entries: Entry[]): Camera[] {
    let previous: Pose | undefined;
    return entries.map((one, index) => {
      const [fromImu, fromPrevious] = [numbersOf(one, 'cameraFromImu'), numbersOf(one, 'cameraFromPrevious')];
      if (fromImu) previous = invert(this.pose('T_cam_imu', fromImu));
      else previous = previous ? compose(previous, invert(this.pose('T_cn_cnm1', fromPrevious))) : identityPose();
      return { ...this.lens(one), name: String(index), aliases: [CHAIN[index]], rigFromCamera: previous };
    });
  }

  /** One camera, or OpenCV's stereo pair, whose R and T take points from the first camera to the second. */
  plain(one: Entry): Camera[] {
    const body = numbersOf(one, 'bodyFromCamera');
    const first: Camera = {
      ...this.lens(one),
      name: '0',
      rigFromCamera: body ? this.pose('T_BS', body) : identityPose(),
    };
    if (one.camera_name) first.aliases = [cleanName(one.camera_name)];
    if (!numbersOf(one, 'secondMatrix')) return [first];
    const [rotation, shift] = [numbersOf(one, 'secondRotation'), numbersOf(one, 'secondShift')];
    if (!rotation || !shift) throw this.fault('it has two cameras, and no R and T between them. Add those to it.');
    const rows = [0, 1, 2].flatMap((row) => [...rotation.slice(3 * row, 3 * row + 3), shift[row]]);
    const rigFromCamera = invert(this.pose('R and T', rows));
    return [first, { ...this.lens(one, 'secondMatrix', 'secondTerms'), name: '1', rigFromCamera }];
  }

  private lens(
    one: Entry,
    matrixKey: keyof typeof KEYS = 'matrix',
    termsKey: keyof typeof KEYS = 'terms',
  ): Omit<Camera, 'name' | 'rigFromCamera'> {
    const models = [one.camera_model, one.distortion_model]
      .filter((model) => typeof model === 'string')
      .filter(Boolean);
    const unread = models.find((model) => !projectionOf(model));
    if (unread)
      throw this.fault(
        `the camera model ${quoted(unread)} is not read. Calibrate as a pinhole or an equidistant fisheye.`,
      );
    const projection = one.fisheye_model || models.map(projectionOf).includes('fisheye') ? 'fisheye' : 'pinhole';
    const terms = numbersOf(one, termsKey) ?? [];
    if (terms.slice(TERMS[projection].length).some(Boolean)) {
      throw this.fault(
        `it has ${terms.length} distortion terms, as OpenCV's rational model has, which is not read. Calibrate with five, or as a fisheye.`,
      );
    }
    const isStated = one.distortion_model || projection === 'fisheye' || one.fisheye_model != null;
    if (!isStated && terms.length === 4 && terms.some(Boolean)) {
      this.warn?.(
        `${this.file} has four distortion terms, which are read as k1, k2, p1, p2. If they are a fisheye's, add the line "distortion_model: equidistant".`,
      );
    }
    if (!numbersOf(one, termsKey) && DISTORTION_KEY.test(this.head))
      throw this.fault(
        'its distortion is under a key that is not known. Call it distortion_coefficients, and list k1, k2, p1, p2, k3.',
      );
    const given = TERMS[projection].flatMap((term, index) => (terms[index] ? [[term, terms[index]]] : []));
    return {
      ...this.pinhole(one, matrixKey),
      k1: 0,
      k2: 0,
      ...Object.fromEntries(given),
      ...(projection === 'fisheye' && { projection }),
    };
  }

  private pinhole(one: Entry, key: keyof typeof KEYS): Pick<Camera, 'fx' | 'fy' | 'cx' | 'cy' | 'skew'> {
    const given = numbersOf(one, key) ?? numbersOf(one, 'intrinsics') ?? [];
    const m = given.length === 4 ? [given[0], 0, given[2], 0, given[1], given[3], 0, 0, 1] : given;
    if (m.length !== 9 || m[3] !== 0 || m[6] !== 0 || m[7] !== 0 || m[8] !== 1 || m[0] * m[4] === 0) {
      throw this.fault(
        'its camera matrix is not fx, skew, cx, 0, fy, cy, 0, 0, 1. Check that the camera is calibrated, and the matrix not transposed.',
      );
    }
    return { fx: m[0], fy: m[4], cx: m[2], cy: m[5], skew: m[1] };
  }

  /** Of a matrix with three or four rows of four. */
  private pose(key: string, m: number[] = []): Pose {
    if (![12, 16].includes(m.length) || !m.every(Number.isFinite))
      throw this.fault(`${key} is missing or has the wrong size. Correct it.`);
    const rotation = quaternionOfRows(m.filter((_, at) => at < 12 && at % 4 < 3));
    if (!rotation) throw this.fault(`in ${key}, ${NO_ROTATION}. Correct it.`);
    return makePose([m[3], m[7], m[11]], rotation);
  }

  private fault(cause: string): InputError {
    return new InputError(`${this.file}: ${cause}`);
  }
}

export async function readCameraSettings(input: Input, options: SettingsOptions): Promise<Camera[]> {
  const file = await readSettings(input, schema, { ...options, mend });
  const reader = new CameraReader(input.name, headText(input), options.warn);
  const chain = CHAIN.flatMap((name): Entry[] => Reflect.get(file, name) ?? []);
  return chain.length > 0 ? reader.chain(chain) : reader.plain(file);
}
