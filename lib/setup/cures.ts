import { isPlumblineError } from '../core/errors';

export const LATENCY_CURE =
  process.platform === 'win32'
    ? "Set the latency timer to 1 ms in the port's advanced properties, in Device Manager."
    : "Set the port's latency timer to 1 ms. On Linux, deploy/99-plumbline.rules does that.";

const PORT_CURES: [RegExp, string][] = [
  [/busy/, 'Stop the station, or whatever else has the port open, and try again.'],
  [/may not open/, 'Add this account to the port\'s group ("sudo usermod -aG dialout $USER"), and sign in afresh.'],
  [/./, 'Plug it in, and give the rig file one of the ports that are listed above.'],
];

/** How to mend what a device has thrown. */
export function cureFor(error: unknown): string {
  if (isPlumblineError(error, 'port')) return PORT_CURES.find(([pattern]) => pattern.test(error.message))?.[1] ?? '';
  if (isPlumblineError(error, 'adapter')) return "Check the adapter's type and port in the rig file, and replug it.";
  if (isPlumblineError(error, 'positioner'))
    return 'Check its port in the rig file, and that it runs Grbl 1.1 at 115,200 baud.';
  return 'Take the unit out, and check SDA, SCL, power and the pull-ups. See docs/hardware.md.';
}
