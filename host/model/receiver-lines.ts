// The two outputs of a TS4231, as a logic analyser sees them.

/** E is the envelope, which is low during light. D is the data, which carries the beam's code and idles low. */
export type LineName = 'E' | 'D';

export interface LineEdge {
  /** In seconds. */
  time: number;
  sensor: number;
  line: LineName;
  /** After the edge. A line's first entry is no edge, and only gives its level at the start. */
  level: number;
}
