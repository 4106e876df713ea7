/** A longer pause than this ends whatever was being typed. A wireless scanner may stall for less. */
const PAUSE_MS = 400;
/** No hand keeps up this pace. */
const MS_A_KEY = 50;
const LEAST_CHARACTERS = 3;

/** Scanners end with Enter, Tab, or a line feed that comes as Ctrl-J. */
export const endsScan = ({ key, ctrlKey }: Pick<KeyboardEvent, 'key' | 'ctrlKey'>): boolean =>
  key === 'Enter' || key === 'Tab' || (ctrlKey && key.toLowerCase() === 'j');

/** Tells a scanner's keys from a person's, by their pace. */
export class ScanListener {
  private text = '';
  private firstMs = 0;
  private lastMs = -Infinity;

  /** Takes every key. Gives what was scanned, at the key that ends a scan. */
  hear(event: Pick<KeyboardEvent, 'key' | 'ctrlKey' | 'timeStamp' | 'repeat'>): string | null {
    const { key, timeStamp } = event;
    if (timeStamp - this.lastMs > PAUSE_MS || event.repeat) this.text = '';
    this.lastMs = timeStamp;
    if (endsScan(event)) {
      const { text } = this;
      this.text = '';
      return text.length >= LEAST_CHARACTERS && timeStamp - this.firstMs < MS_A_KEY * text.length ? text : null;
    }
    if (this.text === '') this.firstMs = timeStamp;
    if (key.length === 1) this.text += key;
    else if (key === 'Backspace') this.text = '';
    return null;
  }
}
