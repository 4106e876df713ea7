import type { Translations } from './texts';

export const GATES = {
  'This socket must pass a golden check under {recipe}.': [
    '此测试座须按 {recipe} 通过标准样件检查。',
    'Este zócalo debe pasar un control con patrón con {recipe}.',
    'Diese Aufnahme braucht eine Referenzprüfung mit {recipe}.',
  ],
  '{serial} must pass under {recipe}, or QA must decide on it.': [
    '{serial} 须按 {recipe} 检查合格，否则须由质检处置。',
    '{serial} debe pasar con {recipe}, o Calidad debe decidir sobre ella.',
    '{serial} muss mit {recipe} bestehen, oder die QS muss darüber entscheiden.',
  ],
} satisfies Translations;
