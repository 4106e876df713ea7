/** One line of `plumbline doctor`. */
export interface Check {
  what: string;
  state: 'ok' | 'warn' | 'FAIL';
  found: string;
  cure?: string;
}
