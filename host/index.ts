/// <reference types="node" preserve="true" />
// The library. Whatever is exported here stays compatible in every later release.

// The board.
export { type FlashOptions, type FlashResult, flash } from './board/flash/flash.js';
export type { FirmwareOptions } from './board/flash/options.js';
export { buildFirmware, type Firmware } from './board/flash/script.js';
export type { Port } from './board/link/ports.js';
export { type BoardEvent, type BoardsOptions, followBoards } from './board/live/boards.js';
export { type PoseOptions, type PoseStream, readPoses } from './board/live/poses.js';
export type { BoardPose, PoseReport } from './board/live/reporter.js';
export { type BoardOptions, type BoardStream, readBoard } from './board/messages.js';
export { type RecordOptions, type RecordSummary, record } from './board/record.js';
export { type SelfTestOptions, type SelfTestResult, selfTest } from './board/self-test/self-test.js';
export { openVirtualBoard, type VirtualBoardOptions } from './board/virtual/virtual-board.js';
// Cameras and beacons.
export { calibrateBeacons } from './calibrate/beacons/calibrate-beacons.js';
export { type BodyCalibration, calibrateBody } from './calibrate/body/calibrate-body.js';
export { calibrateCamera } from './calibrate/camera/calibrate-camera.js';
export { calibrateFrame, type FrameCalibration, type FrameOptions } from './calibrate/frame/calibrate-frame.js';
export { findMarks, type Marks } from './calibrate/frame/marks.js';
export type { KnownDistance } from './calibrate/frame/taped-scale.js';
// Mounts and IMUs.
export { type AlignerOptions, ImuAligner } from './calibrate/imu/aligner.js';
export { calibrateImu, type ImuOptions } from './calibrate/imu/calibrate-imu.js';
export type { ImuStreams } from './calibrate/imu/recording.js';
export type { TrackedPath } from './calibrate/lighthouse/path.js';
export type { CalibrationOptions, Walk } from './calibrate/lighthouse/walk.js';
export { calibrateMount } from './calibrate/mount/calibrate-mount.js';
export { calibrateMountFromStreams, type MountStreamOptions } from './calibrate/mount/calibrate-streams.js';
export { composeTrack, type MountStreams, pairStreams } from './calibrate/mount/pairs.js';
export { readPath, readWalk } from './calibrate/read-walk.js';
// Stations and rigs.
export { calibrateRig, type RigCalibration } from './calibrate/rig/calibrate-rig.js';
export type { ImuWalk } from './calibrate/rig/imu-collector.js';
export { calibrateImuMount, type ImuEstimate, type ImuMountCalibration } from './calibrate/rig/imu-mount.js';
export { calibrateStations, type StationsCalibration } from './calibrate/stations/calibrate-stations.js';
// The doctor.
export { type BoardDoctorOptions, diagnoseBoard } from './doctor/board-doctor.js';
export { diagnoseRecording } from './doctor/recording-doctor.js';
export { diagnosisText } from './doctor/text.js';
export { InputError, NoAnswerError } from './errors.js';
export { type Circumstances, findProblems } from './findings/findings.js';
export type { Reading } from './findings/reading.js';
export { beaconsText, calibratedBeaconsText, readBeacons } from './formats/beacons-file.js';
export { camerasText, readCameras } from './formats/cameras-file.js';
export { readCorners } from './formats/corners-file.js';
export { readHead, readImu } from './formats/imu.js';
export { type Input, inputFrom, type Source } from './formats/io/input.js';
export { LIMITS } from './formats/io/limits.js';
export type { ReadOptions, Warn } from './formats/io/warnings.js';
// Recordings.
export { type RecordedEntry, readMcap } from './formats/mcap/reader.js';
export { readMount } from './formats/mount-file.js';
export { readPairs } from './formats/pairs.js';
export { readPoseStream, readPositions } from './formats/pose-stream.js';
export { type PoseFormat, type PoseWriter, type PoseWriterOptions, poseWriter } from './formats/pose-writer.js';
// Files.
export { resectionText } from './formats/resection-writer.js';
export { readRig, rigText } from './formats/rig-file.js';
export { readSightings } from './formats/sightings-file.js';
export { readStations, stationsText } from './formats/stations-file.js';
// Rotations and poses.
export {
  matrixFromOmegaAlphaKappa,
  matrixFromPitchYawRoll,
  omegaAlphaKappaFromMatrix,
  pitchYawRollFromMatrix,
} from './math/euler.js';
export { compose, invert, type Pose, type TimedPose, transformPoint } from './math/pose.js';
export {
  fromMatrix as quaternionFromMatrix,
  type Quaternion,
  toMatrix as matrixFromQuaternion,
} from './math/quaternion.js';
export type { Vector } from './math/vector.js';
export type { BeaconCalibration, BeaconOptions, CalibratedBeacon } from './model/beacon-calibration.js';
export type {
  BoardCounters,
  BoardMessage,
  BoardSetup,
  BoardStatus,
  RawPulse,
  SlotReport,
} from './model/board-messages.js';
export type { CameraCalibration, CameraOptions, Corner, ImageCoverage, LensModel } from './model/camera-calibration.js';
export type { Diagnosis, DiodeReport, Problem, ProblemCode, StationReport } from './model/diagnosis.js';
export type { Alignment, ImuCalibration, ImuLog, ImuSample, PositionLog } from './model/imu.js';
export type { LinkLosses, Losses, Outage } from './model/losses.js';
export type { Mount, MountCalibration, MountOptions, PosePair } from './model/mount.js';
// Robots.
export { bodyPose, predictPose, type ReportOptions } from './model/reported-pose.js';
export type {
  ImuMount,
  PlaneCalibration,
  PoseFlag,
  RigDescription,
  StationDescription,
  TrackedPose,
  TrackMethod,
  Velocity,
} from './model/tracking.js';
export type { World } from './model/world.js';
export { type ForwardOptions, type ForwardSummary, forwardPoses } from './outputs/forward.js';
export { exportRosbag, type RosbagOptions, type RosbagSummary } from './outputs/ros/rosbag.js';
// HTML reports.
export { beaconsReport } from './report/beacons-report.js';
export { cameraReport } from './report/camera-report.js';
export { imuReport } from './report/imu-report.js';
export { mountReport } from './report/mount-report.js';
export { type ReportOrigin, withOrigin } from './report/origin.js';
export { rigReport } from './report/rig-report.js';
export { stationsReport } from './report/stations-report.js';
// Simulators.
export { type CameraSimulation, type CameraSimulationOptions, simulateCamera } from './simulate/camera/scene.js';
export { type CeilingOptions, type CeilingSimulation, simulateCeiling } from './simulate/ceiling/simulate-ceiling.js';
export { type RigImuOptions, simulateRigImu } from './simulate/imu/rig-imu.js';
export { type ImuSimulation, type ImuSimulationOptions, simulateImu } from './simulate/imu/scene.js';
export {
  deckBytes,
  type Faults,
  linesCsv,
  makeScene,
  pulsesCsv,
  type Scene,
  type SceneOptions,
  simulatePulses,
  trueRig,
  trueStation,
} from './simulate/lighthouse/index.js';
export { type MountSimulation, type MountSimulationOptions, simulateMount } from './simulate/mount/scene.js';
export { type NearestRotation, nearestRotation } from './solve/nearest-rotation.js';
export { type Camera, cameraOfUnit, type Intrinsics, type PhotodiodeUnit } from './solve/resection/camera.js';
export { type ResectedPose, type Resection, type ResectOptions, resect } from './solve/resection/resect.js';
export type { Beacon, Sightings } from './solve/resection/survey.js';
export { FailedVerdictError, type Judged, type Reason, type Verdict } from './solve/verdict/verdict.js';
export type { RecordingSink } from './track/imu-merge.js';
export type { RecordingOptions } from './track/recording.js';
export type { TrackSummary } from './track/summary.js';
export { type Tracking, type TrackOptions, track } from './track/track.js';
export { type FileViewer, type LiveViewer, type ViewOptions, viewFile, viewLive } from './view/view.js';
