import { agrees, claimOfLink, claimOfPoint, contentOfList } from './figures';

// A move has a `kind`, by which the walk prefers what it has done least, a `name` for its report, and `make`.

const kindOfPath = (path) => path.replace(/^(\/\w+)\/[^/]+/, '$1/*');

async function goBack({ tab, complain }) {
  const before = await tab.back();
  if (tab.seen.heading && `${tab.seen.openTabs}` !== `${before.openTabs}`)
    complain(`Back opens the tab ${tab.seen.openTabs} where ${before.openTabs} was open`);
}

async function checkList(walk, claim) {
  const { tab, complain } = walk;
  const content = await contentOfList(tab.page, tab.seen, claim);
  if (!agrees(claim, content))
    complain(`A figure of ${JSON.stringify(claim)} opens ${JSON.stringify(content)} at ${tab.seen.address}`);
  await goBack(walk);
}

async function openPoint(walk, target) {
  const { tab, random, complain } = walk;
  const chart = tab.find(target);
  await chart.scrollIntoViewIfNeeded();
  const marks = chart.locator('.recharts-bar-rectangle path, .recharts-reference-area-rect, .recharts-line-dots > *');
  const boxes = await marks.evaluateAll((all) => all.map((mark) => mark.getBoundingClientRect().toJSON()));
  const grid = await chart.locator('.recharts-cartesian-grid').boundingBox();
  const drawn = boxes.filter(({ width }) => width > 0);
  if (drawn.length === 0) return;
  // The last mark is the odd one: the Pareto's "Others", or a period that has not ended.
  const { x, width } = random.uniform() < 0.5 ? drawn.at(-1) : random.pick(drawn);
  await tab.page.mouse.move(
    Math.min(Math.max(x + width / 2, grid.x + 2), grid.x + grid.width - 2),
    grid.y + grid.height / 2,
  );
  await tab.settle();
  const [label, ...lines] = (await chart.locator('.recharts-default-tooltip').filter({ visible: true }).innerText())
    .split('\n')
    .filter(Boolean);
  walk.note(`${label}: ${lines.join(', ')}`);
  const claim = claimOfPoint(lines);
  // The pointer may miss a narrow bar, and an empty one opens nothing.
  if (claim?.runs === 0) return;
  const click = async () => {
    await tab.page.mouse.down();
    await tab.page.mouse.up();
  };
  if (tab.seen.address.startsWith('/golden')) return click().then(() => tab.settle());
  await tab.go(click);
  const from = new URL(tab.page.url()).searchParams.get('from');
  // The filter may begin later than its first period does.
  const isWhole = !tab.behind.at(-1).address.includes(encodeURIComponent(from));
  if (/^\d{4}-\d\d-\d\d /.test(label) && isWhole && !walk.wallTime(from).startsWith(label.slice(0, 16)))
    complain(`The period charted at ${label} begins at ${walk.wallTime(from)}`);
  if (claim) await checkList(walk, claim);
}

async function pick(walk, target) {
  const { tab, random } = walk;
  const { page } = tab;
  await tab.find(target).click();
  await page.getByRole('dialog').waitFor();
  await tab.settle();
  const choices = page.getByRole('dialog').locator('[role=option], .presets button');
  const texts = await choices.allInnerTexts();
  const place = Math.floor(random.uniform() * texts.length);
  walk.note(texts[place] ?? 'nothing to choose');
  if (texts.length === 0) return page.keyboard.press('Escape');
  // What is chosen may be what was chosen already, and then the address stays.
  const asked = page.waitForRequest((request) => request.url().includes('_rsc'));
  await choices.nth(place).click();
  await followIfMoved(tab, asked);
}

async function followIfMoved(tab, asked) {
  const wanted = new URL((await asked).url());
  wanted.searchParams.delete('_rsc');
  const isHere = `${wanted.searchParams}` === `${new URL(tab.seen.address, wanted).searchParams}`;
  if (!isHere) tab.behind.push(tab.seen);
  await tab.page.waitForURL((url) => `${url.searchParams}` === `${wanted.searchParams}`);
  await tab.settle();
}

async function typeReversedPeriod(walk, target) {
  const { tab, complain } = walk;
  const dialog = tab.page.getByRole('dialog');
  await tab.find(target).click();
  const from = '2031-03-02T06:00';
  await dialog.getByLabel('From').fill(from);
  await dialog.getByLabel('To').fill('2031-03-01T06:00');
  await tab.go(() => dialog.getByRole('button', { name: 'Filter' }).click());
  const [, taken] = [...new URL(tab.page.url()).searchParams].findLast(
    ([name, at]) => /from$/.test(name) && at > '2031',
  );
  if (!walk.wallTime(taken).startsWith(from.replace('T', ' '))) complain(`${from} is taken as ${walk.wallTime(taken)}`);
  if (tab.seen.pickers.length === 0) complain('A reversed period takes the filter bar away');
  await goBack(walk);
}

/** All that can be done now, in groups. A group's weight says how often people do such a thing. */
export function movesOf(walk) {
  const { tab } = walk;
  const { address, links, charts, tabs, pickers, clearers } = tab.seen;
  const here = kindOfPath(address.split('?')[0]);
  const follow = (target) => tab.go(() => tab.find(target).click());
  const linkMove = ({ target, text, path }) => ({
    kind: `link to ${kindOfPath(path)}`,
    name: `Follow "${text}"`,
    make: () => follow(target),
  });
  const one = (name, make) => [{ kind: name, name, make }];
  const periods = pickers.filter(({ text }) => text.startsWith('Period'));
  return [
    {
      weight: 4,
      moves: links.filter(claimOfLink).map((link) => ({
        kind: `figure ${here} ${link.under}`,
        name: `Open the figure "${link.text}" ${link.under}`,
        make: () => follow(link.target).then(() => checkList(walk, claimOfLink(link))),
      })),
    },
    {
      weight: 4,
      moves: charts.map(({ target, text }) => ({
        kind: `chart ${text}`,
        name: `Click in the chart "${text}"`,
        make: () => openPoint(walk, target),
      })),
    },
    {
      weight: 4,
      moves: pickers.map(({ target, text }) => ({
        kind: `filter ${here} ${text.split(' ')[0]}`,
        name: `Change the filter "${text}"`,
        make: () => pick(walk, target),
      })),
    },
    {
      weight: 2 * clearers.length,
      moves: clearers.map(({ target }) => ({ kind: 'clear', name: 'Clear a filter', make: () => follow(target) })),
    },
    {
      weight: 0.7,
      moves: periods.flatMap(({ target }) => one('Type a reversed period', () => typeReversedPeriod(walk, target))),
    },
    {
      weight: 4,
      moves: tabs.map(({ target, text }) => ({
        kind: `tab ${text}`,
        name: `Open the tab "${text}"`,
        async make() {
          await tab.find(target).click();
          await tab.page.getByRole('tab', { name: text, exact: true, selected: true }).waitFor();
          await tab.settle();
        },
      })),
    },
    { weight: 2, moves: links.filter((link) => !link.inMenu && !claimOfLink(link)).map(linkMove) },
    { weight: 2, moves: links.filter(({ inMenu }) => inMenu).map(linkMove) },
    { weight: 1.5, moves: tab.behind.length > 0 ? one('Go Back', () => goBack(walk)) : [] },
    { weight: 0.7, moves: one('Reload', () => tab.load()) },
    { weight: 1, moves: one('Turn to the other tab', () => walk.turn()) },
  ].filter(({ moves }) => moves.length > 0);
}
