// The part of Espruino's global API that the firmware uses.

declare class Pin {
  constructor(name: string);
}

interface WatchEvent {
  time: number;
}

interface EspruinoSerial {
  setup(baud: number, options: { tx: Pin; rx: Pin }): void;
  write(data: string | number[]): void;
}

declare const USB: EspruinoSerial & {
  inject(text: string): void;
  on(event: 'data', listener: (text: string) => void): void;
  removeAllListeners(event: 'data'): void;
};
declare const Serial1: EspruinoSerial;
declare const Serial2: EspruinoSerial;

declare function peek32(address: number): number;
declare function poke32(address: number, value: number | number[]): void;
declare function pinMode(pin: Pin, mode: 'input' | 'input_pullup' | 'input_pulldown' | 'output'): void;
declare function digitalRead(pins: Pin | Pin[]): number;
declare function digitalWrite(pin: Pin, level: number): void;
declare function getTime(): number;
declare function setWatch(
  callback: (event: WatchEvent) => void,
  pin: Pin,
  options: { edge: 'rising' | 'falling' | 'both'; repeat?: boolean },
): number;
declare function clearWatch(id: number): void;

declare const E: {
  CRC32(data: string): number;
  getAddressOf(data: string | ArrayBuffer, flat: true): number;
  getConsole(): string;
  getErrorFlags(): string[];
  nativeCall<Signature>(address: number, signature: string, code?: string): Signature;
  on(event: 'kill' | 'errorFlag', listener: () => void): void;
  removeListener(event: 'errorFlag', listener: () => void): void;
  setConsole(name: string | null, options?: { force: boolean }): void;
  toFlatString(...data: (string | number)[]): string | undefined;
  toString(data: ArrayBuffer): string;
};
