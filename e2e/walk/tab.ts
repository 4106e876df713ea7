import { untilListening } from '../fixtures';
import { look } from './look';

/** One tab of the browser, with the places that Back would return to. */
export class BrowserTab {
  seen = null;
  readonly behind = [];
  private readonly asked = new Set();
  private answered = () => undefined;

  constructor(
    readonly page,
    complain,
  ) {
    // The long walk has no time limit of its own, and a click that leads nowhere must still be reported.
    page.setDefaultNavigationTimeout(60_000);
    const done = (request) => this.asked.delete(request) && this.answered();
    page.on('request', (request) => this.asked.add(request));
    page.on('requestfinished', done).on('requestfailed', done);
    page.on('response', (response) => {
      if (response.status() >= 500) complain(`${response.url()} answers ${response.status()}`);
      // A stream never finishes.
      if (response.headers()['content-type']?.includes('event-stream')) done(response.request());
    });
    page.on('pageerror', (error) => complain(`An error in the page: ${error.message}`));
    page.on('console', (entry) => {
      if (entry.type() === 'error' && !entry.text().startsWith('Failed to load resource'))
        complain(`An error in the console: ${entry.text().split('\n')[0]}`);
    });
  }

  /** Waits until the page has drawn all that it asked for, and looks at it. */
  async settle() {
    do {
      while (this.asked.size > 0) await new Promise((resolve) => (this.answered = resolve));
      await this.page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestIdleCallback(done))));
    } while (this.asked.size > 0);
    this.seen = await this.page.evaluate(look);
  }

  /** Loads a whole page, as typing its address does. With no address, it reloads. */
  async load(url) {
    if (url && this.seen) this.behind.push(this.seen);
    await (url ? this.page.goto(url) : this.page.reload());
    await untilListening(this.page);
    await this.settle();
  }

  /** Does something that leads to another address. */
  async go(act) {
    const from = this.page.url();
    await act();
    await this.page.waitForURL((url) => url.href !== from);
    await untilListening(this.page);
    this.behind.push(this.seen);
    await this.settle();
  }

  /** Gives what was seen there before. */
  async back() {
    await this.page.goBack();
    await untilListening(this.page);
    await this.settle();
    return this.behind.pop();
  }

  find({ selector, place }) {
    return this.page.locator(selector).nth(place);
  }
}
