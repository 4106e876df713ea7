import english from '@/messages/en.json';
import { phrase, type Key, type Phrase } from './phrase';
import { needsSubject, problemText, type Problem } from './problems';

const byEnglish = (prefix: string): Map<string, Key> =>
  new Map(Object.entries(english).flatMap(([key, text]) => (key.startsWith(prefix) ? [[text, key as Key]] : [])));

const PROBLEMS = byEnglish('invalid.');
/** The fields of the forms and filters that operators and QA use. In English each has its name in the API. */
const FIELDS = byEnglish('field.');

function problemPhrase(given: Problem): Phrase {
  const key = PROBLEMS.get(given.text);
  const problem = key ? phrase(key, given.values) : phrase('error.untranslated', { english: problemText(given) });
  if (needsSubject(given)) return phrase('error.problemWithWhole', { problem });
  if (!given.path) return problem;
  // A name such as `serial[3]` keeps its place in the list.
  const [, name, place] = /^(\w*)(.*)$/s.exec(given.path) ?? [];
  const field = FIELDS.get(name);
  return phrase('error.problemWithField', { field: field ? phrase(field) : name, place, problem });
}

/** The message of `parseOrRefuse`, for any language. */
export const invalidPhrase = (what: string, problems: Problem[]): Phrase =>
  phrase('error.notValid', {
    what: { word: what },
    problems: problems.map(problemPhrase).reduce((first, second) => phrase('error.twoProblems', { first, second })),
  });
