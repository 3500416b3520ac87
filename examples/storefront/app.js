import { session } from './api.js';
import { basket, held, unitCount } from './basket.js';
import { fill, h, toast } from './dom.js';
import { loadShop, shop } from './shop.js';
import { accountView, signOut } from './views/account.js';
import { albumView } from './views/album.js';
import { basketView } from './views/basket.js';
import { catalogueView } from './views/catalogue.js';
import { ordersView } from './views/orders.js';

/** The signal ends when the view is left. @typedef {(query: URLSearchParams, signal: AbortSignal) => Promise<Node>} View */

/** @type {Map<string, View>} */
const VIEWS = new Map([
  ['/album', albumView],
  ['/basket', basketView],
  ['/account', accountView],
  ['/orders', ordersView],
]);

const [header, main] = /** @type {[HTMLElement, HTMLElement]} */ ([...document.querySelectorAll('.top, main')]);

function showHeader() {
  const search = h('input', { type: 'search', placeholder: 'Search albums and artists', ariaLabel: 'Search' });
  search.value = new URLSearchParams(location.hash.split('?')[1]).get('search') ?? '';
  const finder = h('form', { role: 'search' }, search);
  finder.onsubmit = (event) => {
    event.preventDefault();
    location.hash = `/?${new URLSearchParams({ search: search.value })}`;
  };
  const own = session.get()
    ? [h('a', { href: '#/orders' }, 'My orders'), h('button', { className: 'link', onclick: signOut }, 'Sign out')]
    : h('a', { href: '#/account' }, 'Sign in');
  const toBasket = h('a', { href: '#/basket' }, 'Basket ', h('span', { className: 'count' }, unitCount()));
  fill(header, h('a', { className: 'name', href: '#/', dir: 'auto' }, shop.name), finder, h('nav', {}, own, toBasket));
}

let visit = new AbortController();

async function showView() {
  toast();
  visit.abort();
  visit = new AbortController();
  const { signal } = visit;
  const [path = '', query] = location.hash.slice(1).split('?');
  const view = await loadShop()
    .then(() => (VIEWS.get(path) ?? catalogueView)(new URLSearchParams(query), signal))
    .catch((error) =>
      h(
        'section',
        { className: 'narrow' },
        h('p', { role: 'alert' }, error.message),
        h('button', { onclick: showView }, 'Try again'),
      ),
    );
  if (signal.aborted) return;
  const focused = document.activeElement?.id ?? '';
  showHeader();
  fill(main, view);
  (document.getElementById(focused) ?? main).focus({ preventScroll: true });
  // Back returns to where the page was left.
  scrollTo(0, history.state ?? 0);
  document.title = [main.querySelector('h1')?.textContent, shop.name].filter(Boolean).join(' · ');
}

let userId = session.get()?.user.id;

session.watch(() => {
  // New tokens for the same user change nothing on the page.
  if (userId === session.get()?.user.id) return;
  userId = session.get()?.user.id;
  showView();
});
for (const part of [basket, held]) part.watch(showHeader);
history.scrollRestoration = 'manual';
// A link is followed only after its click has been heard.
addEventListener('click', () => history.replaceState(scrollY, ''));
addEventListener('hashchange', showView);
showView();
