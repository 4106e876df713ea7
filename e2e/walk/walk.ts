import { Random } from '../../hardware/simulator/world/random';
import { movesOf } from './moves';
import { BrowserTab } from './tab';

const PROBLEM_HEADINGS = /cannot be shown|nothing at this address/i;

/** One person's wander through the pages, in two tabs. It goes on after a fault, so that one fault hides no other. */
export class Walk {
  readonly steps = [];
  readonly faults = [];
  readonly random;
  tab = null;
  private other = null;
  private readonly done = new Map();

  /** `home` is the page that the person opens first, and `timeZone` is the plant's. */
  constructor(
    private readonly context,
    private readonly home,
    private readonly timeZone,
    ...seeds
  ) {
    this.random = new Random(...seeds);
  }

  readonly complain = (fault) => {
    const line = `Step ${this.steps.length}: ${fault}`;
    if (!this.faults.includes(line)) this.faults.push(line);
  };

  /** Adds a detail to the step that is under way. */
  note(detail) {
    this.steps.push(`${this.steps.pop()} (${detail})`);
  }

  wallTime(at) {
    return new Date(at).toLocaleString('sv-SE', { timeZone: this.timeZone });
  }

  /** The other tab is opened at the first turn, on the page that this one shows. */
  async turn() {
    const url = this.tab?.page.url() ?? this.home;
    [this.tab, this.other] = [this.other ?? new BrowserTab(await this.context.newPage(), this.complain), this.tab];
    await this.tab.page.bringToFront();
    await (this.tab.seen ? this.tab.settle() : this.tab.load(url));
  }

  /** Takes `count` steps. `bookmarks` are pages that the person now and then opens by their address. */
  async wander(count, bookmarks) {
    await this.step('Open the first page', () => this.turn());
    while (this.steps.length < count) {
      const marked = bookmarks.map((url) => ({ kind: url, name: `Open ${url}`, make: () => this.tab.load(url) }));
      const { moves } = this.draw([...movesOf(this), { weight: 1, moves: marked }], ({ weight }) => weight);
      const kinds = [...new Set(moves.map(({ kind }) => kind))];
      const kind = this.draw(kinds, (one) => 8 ** -(this.done.get(one) ?? 0));
      this.done.set(kind, (this.done.get(kind) ?? 0) + 1);
      const { name, make } = this.random.pick(moves.filter((move) => move.kind === kind));
      await this.step(`${name} on ${this.tab.seen.address}`, make);
    }
    for (const page of [this.tab.page, this.other?.page]) await page?.close();
  }

  get report() {
    return [...this.faults, '', ...this.steps.map((step, i) => `${i + 1}. ${step}`)].join('\n');
  }

  private draw(items, weightOf) {
    let left = this.random.uniform() * items.reduce((total, item) => total + weightOf(item), 0);
    return items.find((item) => (left -= weightOf(item)) < 0) ?? items.at(-1);
  }

  private async step(name, make) {
    this.steps.push(name);
    let isLost = false;
    await make().catch((error) => {
      isLost = true;
      this.complain(`It could not be done: ${error.message.split('\n')[0]}`);
    });
    const { heading, words, times = [] } = this.tab.seen ?? {};
    if (!isLost && (!words || PROBLEM_HEADINGS.test(heading))) {
      isLost = true;
      this.complain(`The page is gone. ${words}`);
    }
    const wrong = times.find(({ at, text }) => !text.startsWith(`${this.wallTime(at)} UTC`));
    if (wrong) this.complain(`${this.wallTime(wrong.at)} in ${this.timeZone} is shown as ${wrong.text}`);
    if (isLost) await this.tab.load(this.home);
  }
}
