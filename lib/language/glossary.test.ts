import fs from 'node:fs';
import { expect, test } from 'vitest';
import english from '@/messages/en.json';

// One word stands for one term. For each language, `is` finds the term's word and `never` finds the synonyms that are kept out.
// A term that is `mayGoUnsaid` is often plain from the sentence. A word that is `reserved` may stand for nothing else.
const GLOSSARY = {
  lock: {
    en: /\b(un)?lock/,
    reserved: true,
    de: { is: /sperr/, never: /verriegel/ },
    es: { is: /bloque[aeoó]|bloqué/ },
    zh: { is: /锁/ },
  },
  hold: {
    // A unit also holds a block, and a hand holds a unit still.
    en: /\bon hold\b|\b(a|no|the|every|open|own|ticked) holds?\b|^hold( or\b| \{|$)|\bhold, |\bheld (or|as)\b/,
    de: { is: /zurück(zu|ge)?stell|\bstellt\b.*\bzurück\b/ },
    es: { is: /ret[eé]n|retien|retuv/, never: /\ben espera\b/ },
    zh: { is: /扣留/, never: /冻结|暂扣|搁置/ },
  },
  scrap: {
    en: /\bscrap/,
    reserved: true,
    de: { is: /verschrott/, never: /ausschuss/ },
    es: { is: /des[eé]ch/, never: /chatarra/ },
    zh: { is: /报废/ },
  },
  // To release one of a unit's holds is to end it, which may leave the unit held. That has a word of its own.
  release: {
    en: /\breleas/,
    de: { is: /frei(zu)?g[aei]|auf(zu|ge)?h[eo]b/ },
    es: { is: /lib[eé]r|levant/ },
    zh: { is: /放行|解除/, never: /发布/ },
  },
  unit: {
    // The chamber's unit is °C or °F.
    en: /(?<!its )\bunits?\b/,
    mayGoUnsaid: true,
    de: { is: /prüfling/, never: /einheit|gerät|werkstück|bauteil|\bteil(e|s|en)?\b/ },
    es: { is: /unidad/, never: /pieza|dispositivo/ },
    zh: { is: /产品/, never: /单元|工件|被测件/ },
  },
  socket: {
    en: /\bsockets?\b/,
    mayGoUnsaid: true,
    de: { is: /aufnahme/, never: /sockel|steckplatz|\bnest/ },
    es: { is: /zócalo/, never: /\bnido|enchufe|alojamiento/ },
    zh: { is: /测试座/, never: /插座|插槽/ },
  },
  fixture: {
    en: /\bfixture/,
    de: { is: /vorrichtung/, never: /halterung/ },
    es: { is: /útil/, never: /utillaje/ },
    zh: { is: /夹具/, never: /治具|工装/ },
  },
  lot: { en: /\blots?\b/, de: { is: /\blos/, never: /charge/ }, es: { is: /lote/ }, zh: { is: /批/ } },
  run: {
    en: /\bruns?\b/,
    mayGoUnsaid: true,
    de: { is: /l[aä]uf/, never: /durchl[aä]uf|durchg[aä]ng/ },
    es: { is: /ensayo/, never: /ejecuci|corrida/ },
    zh: { is: /运行/ },
  },
  recipe: { en: /\brecipe/, reserved: true, de: { is: /rezept/ }, es: { is: /receta/ }, zh: { is: /配方/ } },
};

const read = (language) => JSON.parse(fs.readFileSync(`messages/${language}.json`, 'utf8'));

/** A placeholder's name is no word of the message. */
const wordsOf = (message) => message.replace(/\{\w+(\}|,)/g, '{').toLowerCase();

function breaches(language, catalogue) {
  return Object.entries(GLOSSARY).flatMap(
    ([
      term,
      {
        en,
        reserved,
        mayGoUnsaid,
        [language]: { is, never },
      },
    ]) =>
      Object.entries(catalogue).flatMap(([key, message]) => {
        const words = wordsOf(message);
        // Where a value is put into the English as it is, a translation has to choose a word for it.
        const meant = en.test(wordsOf(english[key])) || message.includes(` ${term} {`);
        const broken = meant ? never?.test(words) || !(mayGoUnsaid || is.test(words)) : reserved && is.test(words);
        return broken ? `${key}: ${term}` : [];
      }),
  );
}

test.each(['de', 'es', 'zh'])('the catalogue %s has one word for each term', (language) => {
  expect(breaches(language, read(language))).toEqual([]);
});

test("another term's word and a synonym are found out", () => {
  expect(breaches('de', { 'runs.notHeld': 'Nicht gesperrt', 'record.socket': 'Sockel' })).toEqual([
    'runs.notHeld: lock',
    'runs.notHeld: hold',
    'record.socket: socket',
  ]);
});
