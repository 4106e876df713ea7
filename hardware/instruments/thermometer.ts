export interface Thermometer {
  identify(): Promise<void>;
  readCelsius(): Promise<number>;
  close?(): Promise<void>;
}
