const numberIn = (text) => Number(text.replaceAll(',', ''));

/** What a link says of the list that it opens: its runs, its units, or the share that passed. Null if it is no figure. */
export function claimOfLink({ path, text, note }) {
  if (path !== '/runs') return null;
  const [, count, what] = /^([\d,]+)(?: (.*))?$/.exec(text) ?? [];
  if (count) return /^units?$/.test(what) ? { units: numberIn(count) } : { runs: numberIn(count) };
  if (!text.endsWith('%')) return null;
  const [, passed] = /^([\d,]+) of /.exec(note) ?? [];
  return passed ? { runs: numberIn(passed) } : { percent: parseFloat(text) };
}

/** The same for a point of a chart, from the lines of its tooltip. */
export function claimOfPoint(lines) {
  const valuesOf = (names) => lines.flatMap((line) => names.exec(line)?.[1] ?? []).map(numberIn);
  const counts = valuesOf(/^(?:Runs|pass|fail|error.*) : ([\d,]+)$/i);
  const [percent] = valuesOf(/^First-pass yield : ([\d.]+)/);
  if (counts.length > 0) return { runs: counts.reduce((total, count) => total + count) };
  return percent === undefined ? null : { percent };
}

/** What the list that is open has, in the terms of a claim. */
export async function contentOfList(page, { address, words }, claim) {
  if ('runs' in claim) return { runs: numberIn(/^([\d,]+) runs?$/m.exec(words)?.[1] ?? '0') };
  const runs = [];
  for (let after = ''; after !== null;) {
    const answer = await page.request.get(new URL(`/api/v1${address}&limit=1000&after=${after}`, page.url()).href);
    const body = await answer.json();
    runs.push(...body.runs);
    after = body.next;
  }
  if ('units' in claim) return { units: new Set(runs.map(({ serial }) => serial)).size };
  return { percent: (100 * runs.filter(({ outcome }) => outcome === 'pass').length) / runs.length };
}

/** A share is shown to one decimal. */
export const agrees = (claim, content) => Math.abs(Object.values(claim)[0] - Object.values(content)[0]) <= 0.051;
