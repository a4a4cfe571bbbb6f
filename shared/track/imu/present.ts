/** A native build for a board with no IMU swaps this file for a constant false, and so drops the IMU's code. */
export const WITH_IMU: boolean = true;
