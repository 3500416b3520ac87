import { SESSION, session, USER_ERRORS, write } from '../api.js';
import { held } from '../basket.js';
import { field, form, h, toast } from '../dom.js';

/** Comes back to the present page afterwards. */
export function signInFirst() {
  location.hash = `/account?${new URLSearchParams({ back: location.hash.slice(1) })}`;
}

export async function signOut() {
  await write(`mutation { signOut { ${USER_ERRORS} } }`).catch(() => {});
  held.set(0);
  session.set(null);
}

/** @param {'signIn' | 'signUp'} mutation @param {string} type */
const entering = (mutation, type) => async (/** @type {object} */ input) => {
  const payload = await write(
    `mutation ($input: ${type}!) { ${mutation}(input: $input) { ${SESSION} ${USER_ERRORS} } }`,
    { input },
  );
  session.set(payload.session);
};

/** @param {Record<string, string>} values */
async function askForReset({ email }) {
  await write(`mutation ($email: String!) { passwordResetSend(email: $email) { ${USER_ERRORS} } }`, { email });
  toast('If that address has an account, a link is on its way.');
}

/** @param {string} [back] Where to go once signed in. */
export function accountForms(mode = '', back = '/') {
  /** @param {string} other @param {string} words */
  function link(other, words) {
    const href = `#/account?${new URLSearchParams({ mode: other, back })}`;
    // In place, so that Back leads past all three forms.
    const onclick = () => {
      location.replace(href);
      return false;
    };
    return h('a', { href, onclick }, words);
  }
  /** @param {string} title @param {HTMLElement} fields @param {HTMLElement[]} links */
  const page = (title, fields, ...links) =>
    h('section', { className: 'narrow' }, h('h1', {}, title), fields, h('p', { className: 'bar' }, links));
  const email = field('Email', 'email', { type: 'email', autocomplete: 'email' });

  if (mode === 'reset')
    return page('Reset your password', form('Send me a link', askForReset, email), link('', 'Sign in'));
  if (mode === 'new') {
    const password = field('Password', 'password', { type: 'password', autocomplete: 'new-password', minLength: 6 });
    const fields = [field('Name', 'name', { autocomplete: 'name' }), email, password];
    return page(
      'Create an account',
      form('Create account', entering('signUp', 'SignUpInput'), fields),
      link('', 'I have an account'),
    );
  }
  const fields = [
    field('Email', 'login', { autocomplete: 'username' }),
    field('Password', 'password', { type: 'password', autocomplete: 'current-password' }),
  ];
  return page(
    'Sign in',
    form('Sign in', entering('signIn', 'SignInInput'), fields),
    link('new', 'Create an account'),
    link('reset', 'Forgot your password?'),
  );
}

/** @type {import('../app.js').View} */
export async function accountView(query) {
  const back = query.get('back') || '/';
  if (session.get()) location.replace(`#${back}`);
  return accountForms(query.get('mode') ?? '', back);
}
