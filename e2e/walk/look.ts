/** What a person sees on a page and could do there. This runs in the browser, so it can use nothing from outside itself. */
export function look() {
  const textOf = (element) => element?.textContent.replace(/\s+/g, ' ').trim() ?? '';
  const placed = (selector) =>
    [...document.querySelectorAll(selector)]
      .map((element, place) => ({ element, target: { selector, place }, text: textOf(element) }))
      .filter(({ element }) => element.checkVisibility() && !element.closest('details:not([open])'));
  const column = (element) => {
    const cell = element.closest('td');
    return cell && textOf(cell.closest('table').querySelectorAll('th')[cell.cellIndex]);
  };

  const links = placed('a[href^="/"]:not([href^="/api/"], [download], [target])')
    .filter(({ element }) => element.href !== location.href)
    .map(({ element, target, text }) => {
      const fact = element.closest('dd');
      return {
        target,
        text,
        path: element.pathname,
        inMenu: Boolean(element.closest('nav')),
        under: column(element) ?? textOf(fact?.previousElementSibling),
        note: textOf(fact?.querySelector('small')),
      };
    });
  const charts = placed('main figure')
    .filter(({ element }) => element.querySelector('.recharts-wrapper')?.style.cursor === 'pointer')
    .map(({ element, target }) => ({ target, text: element.ariaLabel }));
  const plain = (selector) => placed(selector).map(({ target, text }) => ({ target, text }));
  return {
    address: location.pathname + location.search,
    heading: textOf(document.querySelector('main h1')),
    words: document.querySelector('main')?.innerText ?? '',
    links,
    charts,
    tabs: plain('[role=tab][aria-selected=false]'),
    openTabs: plain('[role=tab][aria-selected=true]').map(({ text }) => text),
    pickers: plain('.filters button[aria-haspopup]'),
    clearers: plain('.filters button[aria-label^=Clear]'),
    times: placed('time').map(({ element, text }) => ({ at: element.dateTime, text })),
  };
}
