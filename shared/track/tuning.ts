// The tracker's noises and gates. Each is a standard deviation unless its name says otherwise.
import { Int, Real } from '../math/numeric.js';

// Errors that do not average out.
/** Radians by which a placed and calibrated station's planes are off. Real flights leave 0.3 mrad and 0.5 % of scale. */
export const PLACED_STATION_ERROR: Real = 1e-3;
/** The same when the station is the world, and only its factory calibration can be wrong. */
export const CALIBRATION_ERROR: Real = 5e-4;
/** The same without that calibration, which moves real poses by 26 to 357 mm. */
export const UNCALIBRATED_ERROR: Real = 0.015;
/** Metres by which two stations see a real diode's centre apart. */
export const STEREO_DIODE_ERROR: Real = 4.5e-4;
/** The share by which two stations' range may be wrong. With the line above, it says how far to believe a rig's apparent size. */
export const STEREO_RANGE_ERROR: Real = 0.006;
/** The share by which one station's range may be wrong, from errors in the rig and the lens. */
export const RANGE_ERROR: Real = 0.02;
/** What the light shows of these errors is averaged over so many sweeps. */
export const LONG_MEAN_SWEEPS: Int = 2000;
/** What two stations have shown of the rig, one alone cannot take back for this many seconds. */
export const STEREO_MEMORY: Real = 60;

// Noise of the light.
/** The share that one sweep has in the noise of a hit, which is learnt. */
export const NOISE_GAIN: Real = 0.02;
/** Radians of that noise, four times the usual, from which the search is asked for a better pose. */
export const DOUBTFUL_NOISE: Real = 140e-6;
/** The square of the turn, in rad^2, up to which the linear model's miss counts as noise. */
export const MOST_CURVATURE: Real = 1e-3;
/** Radians that all hits of a sweep share, from the rotor and the flash: 11 to 38 urad were measured. */
export const SWEEP_NOISE: Real = 30e-6;

// The gate.
/** A measurement passes within this many standard deviations of its prediction, plus its slack. */
export const GATE_SIGMAS: Real = 5;
/** Slack in metres for a sweep of three hits or more: 5 g for 33 ms. */
export const JOLT: Real = 0.03;
/** Slack in metres for one or two hits, while another station has the rig in sight. */
export const WEAK_SLACK: Real = 0.002;
/** A squared innovation this many times its variance means that the process noise is too low. */
export const SURPRISING_NIS: Real = 16;
/** With an IMU, a sweep past this is used only if the one before it was refused too. */
export const UNCONFIRMED_NIS: Real = 9;
/** Planes that miss their meeting point by more than this, in metres, are in conflict. */
export const CONFLICT_GAP: Real = 0.02;
/** Each sweep in conflict adds to a score, and each in which two stations agree takes 1 off. Time alone takes none. */
export const CONFLICT_STEP: Int = 4;
export const CONFLICT_FLAGGED: Int = 12;
export const CONFLICT_MOST: Int = 40;
/** Radians by which a station is taken to be off once the score has been at its highest. */
export const CONFLICT_ERROR: Real = 0.02;
/** A leap counts only from tracking that is steady to these metres. A rig carried briskly misses by 5 to 10 mm. */
export const BUMP_CALM: Real = 0.002;
/** A station was bumped if a plane leaps, and then it and another station's planes stay put to this share of the leap. */
export const BUMP_STEADINESS: Real = 0.2;

// Flags.
/** `rough`, in metres and radians. */
export const ROUGH_SIGMA: Real = 0.015;
export const ROUGH_SIGMA_ROTATION: Real = 0.0872665;
/** `rough` too: hits that miss the rig's shape by this many metres, and planes that miss each other by these radians. */
export const ROUGH_MISFIT: Real = 6e-4;
export const ROUGH_DISAGREEMENT: Real = 5e-3;

// A small, far rig, which one station ranges only to some centimetres.
/** Its radius in radians: the Lighthouse deck beyond 2.4 m. */
export const SMALL_RIG: Real = 7e-3;
/** For so many seconds it awaits a second station, and gets no pose while the filter's error is over these metres. */
export const STEREO_WAIT: Real = 3;
export const WITHHELD_ALONE: Real = 0.01;
export const WITHHELD_IN_STEREO: Real = 0.03;

// Seconds of too little light.
/** A sweep that cannot be used still gets a pose, if the last good one is this recent and no pose is more recent. */
export const LONGEST_COAST: Real = 0.02;
export const SHORTEST_COAST: Real = 0.006;
/** Poses stop, or go on as `inertial`. */
export const COAST_AFTER: Real = 0.05;
/** The lock is lost, unless the rig was at rest or an IMU carries it. */
export const LOST_AFTER: Real = 0.15;
export const LOST_AT_REST_AFTER: Real = 2;
/** Inertial poses stop after this long, or at this sigma in metres. */
export const INERTIAL_SECONDS: Real = 2;
export const INERTIAL_SIGMA: Real = 0.1;
/** Up to this error of position, in metres, a single lit diode can still bring an inertial lock back. */
export const LOST_SIGMA: Real = 1;

// The orientation's variance in rad^2, summed over its three axes.
/** Up to 6 degrees, the rig was at rest. */
export const RESTING_TURN_VARIANCE: Real = 0.01;
/** From 4 degrees, an update may have to be done over at its own result. */
export const NONLINEAR_TURN_VARIANCE: Real = 0.005;
/** From 25 degrees, there is no pose to speak of. */
export const LOST_TURN_VARIANCE: Real = 0.2;

/** A new lock knows its velocity, and has shown itself true, after this many sweeps of three hits or more. */
export const SETTLING_SWEEPS: Int = 5;
/** The very first lock waits this many for two stations' planes to be brought to meet. */
export const MEETING_SWEEPS: Int = 20;

// Which way is up.
/** Radians by which an `upright` rig leans. */
export const UPRIGHT_LEAN: Real = 0.25;
/** Radians by which a second's mean of the accelerometer is off the vertical, in motion. */
export const PLUMB_ERROR: Real = 0.15;
/** Radians by which a stations file or a station's tilt reading is off level. */
export const LEVEL_ERROR: Real = 0.03;

// The IMU. Densities are per root hertz.
export const GYRO_DENSITY: Real = 0.003;
export const ACCELEROMETER_DENSITY: Real = 0.02;
/** Errors of scale and axes: densities for each rad/s, and each m/s^2 beyond gravity. */
export const GYRO_DENSITY_BY_RATE: Real = 0.008;
export const ACCELEROMETER_DENSITY_BY_FORCE: Real = 0.012;
/** Vibration and aliasing: the share of the change from one sample to the next that is error. */
export const VIBRATION_SHARE: Real = 0.3;
/** At the start, in rad/s, m/s^2 and seconds. */
export const GYRO_BIAS: Real = 0.03;
export const ACCELEROMETER_BIAS: Real = 0.3;
export const LAG_ERROR: Real = 0.005;
/** Their random walks, per root second. */
export const GYRO_BIAS_WALK: Real = 5e-4;
export const ACCELEROMETER_BIAS_WALK: Real = 0.01;
/** While samples are missing, the last one ages by this much a second, in m/s^3 and rad/s^2. */
export const JERK: Real = 50;
export const ANGULAR_ACCELERATION: Real = 30;
/** Metres of noise that stand for a diode's lasting error, which the IMU would let the filter average over many sweeps. */
export const INERTIAL_DIODE_NOISE: Real = 1.2e-3;
/** Radians of a sweep's lasting error that change as the rig moves, which the IMU must not be blamed for. */
export const INERTIAL_SWEEP_NOISE: Real = 1.5e-4;
/** Between sweeps, the covariance is brought up to date after this many seconds. */
export const STALE_COVARIANCE: Real = 0.009;
/** The IMU is dropped when the gate's mean NIS passes this. */
export const IMU_MISFIT_NIS: Real = 10;
