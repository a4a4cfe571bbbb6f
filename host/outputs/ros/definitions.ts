// The fields of the ROS 2 messages that a bag holds, in their order on the wire.
import type { RosType } from './messages.js';

const XYZ = ['float64 x', 'float64 y', 'float64 z'];
const FRAMES = ['std_msgs/Header header', 'string child_frame_id'];
const COVARIANCE = 'float64[36] covariance';

const FIELDS: Record<string, string[]> = {
  'nav_msgs/Odometry': [...FRAMES, 'geometry_msgs/PoseWithCovariance pose', 'geometry_msgs/TwistWithCovariance twist'],
  'tf2_msgs/TFMessage': ['geometry_msgs/TransformStamped[] transforms'],
  'std_msgs/Header': ['builtin_interfaces/Time stamp', 'string frame_id'],
  'builtin_interfaces/Time': ['int32 sec', 'uint32 nanosec'],
  'geometry_msgs/PoseWithCovariance': ['geometry_msgs/Pose pose', COVARIANCE],
  'geometry_msgs/Pose': ['geometry_msgs/Point position', 'geometry_msgs/Quaternion orientation'],
  'geometry_msgs/TwistWithCovariance': ['geometry_msgs/Twist twist', COVARIANCE],
  'geometry_msgs/Twist': ['geometry_msgs/Vector3 linear', 'geometry_msgs/Vector3 angular'],
  'geometry_msgs/TransformStamped': [...FRAMES, 'geometry_msgs/Transform transform'],
  'geometry_msgs/Transform': ['geometry_msgs/Vector3 translation', 'geometry_msgs/Quaternion rotation'],
  'geometry_msgs/Point': XYZ,
  'geometry_msgs/Vector3': XYZ,
  'geometry_msgs/Quaternion': [...XYZ, 'float64 w'],
};

const SEPARATOR = '='.repeat(80);

function typesWithin(type: string): string[] {
  const inner = FIELDS[type].map((field) => field.split(/[ []/)[0]).filter((name) => name in FIELDS);
  return [...new Set(inner.flatMap((name) => [name, ...typesWithin(name)]))];
}

/** In MCAP's encoding `ros2msg`: the type's own fields, then those of each type within it. */
export function definitionOf(type: RosType): string {
  const inner = typesWithin(type).flatMap((name) => [SEPARATOR, `MSG: ${name}`, ...FIELDS[name]]);
  return `${[...FIELDS[type], ...inner].join('\n')}\n`;
}

/** As a bag names it. */
export const fullNameOf = (type: RosType): string => type.replace('/', '/msg/');
