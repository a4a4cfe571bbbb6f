export const OSC_STYLES = ['pharos', 'vrchat', 'vmc'] as const;
export type OscStyle = (typeof OSC_STYLES)[number];
