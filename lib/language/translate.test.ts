import fs from 'node:fs';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { fill } from './say';
import { TEXTS } from './texts';
import { chooseLanguage, sayIn, translate } from './translate';

const places = (text) => [...text.matchAll(/\{\w+\}/g)].map(([place]) => place).sort();
const OTHERS = ['zh', 'es', 'de'];

test('every text has all three translations, with the same places for values', () => {
  for (const [english, translations] of Object.entries(TEXTS)) {
    expect(translations.map(places), english).toEqual(OTHERS.map(() => places(english)));
    expect(translations[0], english).toMatch(/\p{Script=Han}/u);
    for (const latin of translations.slice(1)) {
      expect(latin, english).toMatch(/\p{L}/u);
      if (english.includes(' ')) expect(latin).not.toBe(english);
    }
  }
});

test('whatever the server says with a text is recognised again', () => {
  for (const text of Object.keys(TEXTS)) {
    const values = Object.fromEntries(places(text).map((place, i) => [place.slice(1, -1), `${i + 11}`]));
    for (const language of OTHERS)
      expect(translate(fill(text, values), language), text).toBe(sayIn(language)(text, values));
  }
});

test("texts within and after each other are translated, and users' words are not", () => {
  expect(translate('This is check pose 1, not pose 3.', 'de')).toBe('Das ist Prüflage 1, nicht Lage 3.');
  expect(translate('The station stopped during the run of top. Nothing was written. Scan it again.', 'es')).toBe(
    'La estación se detuvo durante el ensayo de top. No se escribió nada. Escanéela de nuevo.',
  );
  expect(translate('The lot Shake is on hold (QA: Dropped. Twice). Only QA can release it.', 'de')).toMatch(
    /^Das Los Shake .*QA: Dropped. Twice/,
  );
  expect(translate('Nothing answers at 0x23.', 'zh')).toBeNull();
  expect(['fr-FR,es;q=0.8,en', 'zh-CN', 'fr'].map(chooseLanguage)).toEqual(['es', 'zh', 'en']);
});

test("no component of the operator's screen has a word of its own", () => {
  const files = fs.readdirSync('components/station').filter((name) => name.endsWith('.tsx'));
  const bare = [];
  for (const file of [...files.map((name) => `components/station/${name}`), 'components/access/sign-in.tsx']) {
    const visit = (node) => {
      const shown = ts.isJsxAttribute(node) && /^(aria-label|label|title|placeholder|caption)$/.test(node.name.text);
      const text = ts.isJsxText(node)
        ? node.text
        : shown && ts.isStringLiteral(node.initializer)
          ? node.initializer.text
          : '';
      if (/[A-Za-z]{2}/.test(text) && !Object.hasOwn(TEXTS, text) && text !== 'Esc')
        bare.push(`${file}: ${text.trim()}`);
      if (ts.isJsxText(node) && Object.hasOwn(TEXTS, text.trim())) bare.push(`${file}: ${text.trim()}`);
      ts.forEachChild(node, visit);
    };
    visit(ts.createSourceFile(file, fs.readFileSync(file, 'utf8'), ts.ScriptTarget.Latest));
  }
  expect(bare).toEqual([]);
});
