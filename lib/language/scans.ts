import type { Translations } from './texts';

export const SCANS = {
  REFUSED: ['已拒绝', 'RECHAZADO', 'ABGELEHNT'],
  'That scan went into the box for the lot, which is now {lot}. If it was a serial, correct the lot and scan again.': [
    '这次扫描进入了批次栏，批次现为 {lot}。若它是序列号，请更正批次后重新扫描。',
    'Esa lectura fue a la casilla del lote, que ahora es {lot}. Si era un número de serie, corrija el lote y escanee de nuevo.',
    'Der Scan ging ins Feld für das Los, das nun {lot} heißt. War es eine Seriennummer, Los berichtigen und erneut scannen.',
  ],
  'The box for the serial already held some text. Scan the unit again.': [
    '序列号栏中已有文字。请重新扫描产品。',
    'La casilla del número de serie ya tenía texto. Escanee la unidad de nuevo.',
    'Im Feld für die Seriennummer stand schon Text. Prüfling erneut scannen.',
  ],
  '{serial} was scanned while another page was open. Scan it again here.': [
    '扫描 {serial} 时打开的是其他页面。请在此重新扫描。',
    '{serial} se escaneó con otra página abierta. Escanéela de nuevo aquí.',
    '{serial} wurde gescannt, als eine andere Seite offen war. Hier erneut scannen.',
  ],
} satisfies Translations;
