// roslib's entry of types names a file without its extension, which Node's resolution cannot follow.
import * as roslib from 'roslib';
import type * as Types from '../../../node_modules/roslib/dist/src/RosLib.js';

export const { AbstractTransport, Ros, Topic } = roslib as unknown as typeof Types;
export type Ros = Types.Ros;
export type Topic = Types.Topic;
