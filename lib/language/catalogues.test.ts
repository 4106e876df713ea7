import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import english from '@/messages/en.json';
import { PlumblineError } from '../core/errors';
import { fixed, phrase } from '../core/phrase';
import { phraseOf, SpokenError } from '../core/spoken';
import { voiceOf } from '../core/voice';
import { catalogueProblems, chooseLanguage, loadCatalogues, missingKeys } from './catalogues';

const read = (language) => JSON.parse(fs.readFileSync(`messages/${language}.json`, 'utf8'));
const OTHERS = fs.readdirSync('messages').flatMap((name) => (name === 'en.json' ? [] : path.basename(name, '.json')));

function dataFolderWith(name, content) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'plumbline-messages-'));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  fs.mkdirSync(path.join(folder, 'messages'));
  fs.writeFileSync(path.join(folder, 'messages', name), content);
  return folder;
}

test.each(OTHERS)('the catalogue %s has every key and every placeholder, and nothing else', (language) => {
  const catalogue = read(language);
  expect(missingKeys(catalogue)).toEqual([]);
  expect([...catalogueProblems(catalogue, language)]).toEqual([]);
  expect(Object.keys(catalogue)).toEqual(Object.keys(english));
  const untranslated = Object.keys(english).filter(
    (key) => catalogue[key] === english[key] && /[a-z]{3} [a-z]{3}/.test(english[key]),
  );
  expect(untranslated).toEqual([]);
});

test('a catalogue that lacks a key or a placeholder is found out', () => {
  const { 'bus.nothingAnswers': _, ...lacking } = read('de');
  expect(missingKeys(lacking)).toEqual(['bus.nothingAnswers']);
  expect([...catalogueProblems({ 'bus.nothingAnswers': 'Nichts antwortet.' }, 'de')]).toEqual([
    'bus.nothingAnswers has the placeholders none, and needs address',
  ]);
});

/** Released keys that nothing says any more. They stay, since programs and users' own catalogues have them. */
const RETIRED = [
  'finding.about',
  'quality.stationRefusesStart',
  'quality.stationRefusesStartUnit',
  'screen.scanWentInto',
];

/** These are looked up by their English text, so no source names their keys. */
const FOUND_BY_ENGLISH = /^(record|invalid|field)\./;

test('every message is used, but for those that are retired', () => {
  const source = execFileSync('grep', [
    '-rhoE',
    '--exclude=catalogues.test.ts',
    "'[a-z]+\\.[a-zA-Z0-9]+'",
    'app',
    'components',
    'hardware',
    'lib',
  ]);
  const used = new Set(source.toString().replaceAll("'", '').split('\n'));
  expect(Object.keys(english).filter((key) => !used.has(key) && !FOUND_BY_ENGLISH.test(key))).toEqual(RETIRED);
});

test("plurals and numbers follow the language, and users' words stay as they are", () => {
  const { say, figure } = voiceOf('de', read('de'));
  expect([1, 2].map((n) => say('quality.runCount', { n }))).toEqual(['1 Lauf', '2 Läufe']);
  expect([figure(1234.5), figure(-0.5), say('term.atMost', { n: fixed(2, 1) })]).toEqual([
    '1235',
    '-0,500',
    'höchstens 2,0',
  ]);
  expect(say('quality.lot', { subject: "<b>{n}' 1.5" })).toBe("Los <b>{n}' 1.5");
});

test("a driver's error keeps its English message, and is translated from its key after a trip through JSON", () => {
  const error = new SpokenError('no-answer', phrase('bus.nothingAnswers', { address: '0x23' }));
  expect(error.message).toBe('Nothing answers at 0x23.');
  const { say } = voiceOf('es', read('es'));
  expect(say(JSON.parse(JSON.stringify(phraseOf(error))))).toBe('Nada responde en 0x23.');
  expect(say(phraseOf(new PlumblineError('bad-input', 'No.')))).toMatch(/en inglés.*: No\.$/);
});

test('a plant adds a language by adding a file, and what it lacks is said in English', () => {
  const folder = dataFolderWith('pt-BR.json', '\ufeff{ "bus.nothingAnswers": "Nada responde em {address}." }');
  const catalogues = loadCatalogues(folder);
  const languages = [...catalogues.keys()];
  expect(['fr-FR,es;q=0.8,en', 'zh-CN', 'fr', 'pt'].map((wishes) => chooseLanguage(wishes, languages))).toEqual([
    'es',
    'zh',
    'en',
    'pt-BR',
  ]);
  const { say } = voiceOf('pt-BR', catalogues.get('pt-BR'));
  expect(say('bus.nothingAnswers', { address: '0x23' })).toBe('Nada responde em 0x23.');
  expect(say('quality.runCount', { n: 1 })).toBe('1 run');
});

test.each([
  [
    'fr.json',
    '{ "bus.nothingAnswers": "Rien à {adresse}." }',
    /fr\.json.*has the placeholders adresse, and needs address/,
  ],
  ['fr.json', '{ "bus.nothingAnswers": "Rien à {address." }', /not in ICU's syntax/],
  ['fr.json', '{ "bus": { "nothingAnswers": "" } }', /bus: must be text/],
  ['fr.json', Buffer.from('{ "a": "\xe0" }', 'latin1'), /utf-8/],
  ['my french.json', '{}', /my french\.json/],
])('the file %s is refused with its cause: %s', (name, content, cause) => {
  expect(() => loadCatalogues(dataFolderWith(name, content))).toThrow(cause);
});
