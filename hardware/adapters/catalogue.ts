import type { OpenAdapter } from './adapter';
import { openBusPirate } from './bus-pirate';
import { openI2cDriver } from './i2cdriver';
import { openUsbIss, USB_ISS_MOST_BYTES } from './usb-iss';

/** `usbIds` are the vendor and product ids that it is likely to have. They are only a hint: other devices share them. */
export const ADAPTERS = {
  i2cdriver: { open: openI2cDriver, mostBytes: Infinity, usualKhz: 400, usbIds: ['0403:6015'] },
  // At 400 kHz its community firmware does not wait for SCL before a START.
  buspirate: { open: openBusPirate, mostBytes: Infinity, usualKhz: 100, usbIds: ['0403:6001', '04d8:fb00'] },
  'usb-iss': { open: openUsbIss, mostBytes: USB_ISS_MOST_BYTES, usualKhz: 400, usbIds: ['04d8:ffee'] },
} satisfies Record<string, { open: OpenAdapter; mostBytes: number; usualKhz: 100 | 400; usbIds: string[] }>;
export type AdapterName = keyof typeof ADAPTERS;
export const ADAPTER_NAMES = Object.keys(ADAPTERS) as [AdapterName, ...AdapterName[]];
