import { execFileSync } from 'node:child_process';
import { onPath } from '../cli/setup/browser.js';

export const hasPdfToText = Boolean(onPath('pdftotext'));
export const textOf = (pdf) => execFileSync('pdftotext', ['-layout', '-', '-'], { input: pdf, encoding: 'utf8' });
