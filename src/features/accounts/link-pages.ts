import type { Role } from '../../db/models.ts';
import { toClientError } from '../../graphql/errors.ts';
import type { UserError } from '../../graphql/user-errors.ts';
import { readBytes } from '../../http/bodies/body.ts';
import type { Exchange } from '../../http/exchange.ts';
import { type Html, html } from '../../http/html.ts';
import type { Endpoint } from '../../http/router.ts';
import type { Runner } from '../../http/runner.ts';
import { fieldsIn } from '../../rest/input/fields.ts';
import { sendSmallPage } from '../shop/small-page.ts';
import { LINKS } from './mail-links.ts';

/** What a link in a mail opens. Only its button spends the token, because mail scanners follow links. */
interface LinkPage {
  path: string;
  title: string;
  form: Html;
  operation: string;
  done: string;
}

const PAGES: LinkPage[] = [
  {
    path: LINKS.RESET.path,
    title: 'Choose a new password',
    form: html`<label>New password <input name="password" type="password" autocomplete="new-password" minlength="6" required autofocus></label>
<button>Save the password</button>`,
    operation: `mutation ($token: String!, $password: String!) {
      result: passwordReset(token: $token, newPassword: $password) { session { user { role } } userErrors { code message } }
    }`,
    done: 'Your password is changed, and you are signed out everywhere. Sign in with the new one.',
  },
  {
    path: LINKS.VERIFY.path,
    title: 'Confirm your address',
    form: html`<button>Yes, this address is mine</button>`,
    operation: 'mutation ($token: String!) { result: emailVerify(token: $token) { userErrors { code message } } }',
    done: 'Thank you. Your address is confirmed.',
  },
];

const alert = (text: string): Html => html`<p role="alert">${text}</p>`;

function formEndpoint({ path, title, form }: LinkPage, runner: Runner): Endpoint {
  const handle: Endpoint['handle'] = (exchange) =>
    sendSmallPage(exchange, runner, title, html`<form method="post">${form}</form>`);
  return { method: 'GET', path, givesWay: true, handle };
}

function answerEndpoint({ path, title, form, operation, done }: LinkPage, runner: Runner): Endpoint {
  const prepared = runner.executor.prepareOwn(operation);

  async function outcomeOf(exchange: Exchange): Promise<{ refusal?: UserError; role?: Role }> {
    const context = await runner.admit(exchange, { asVisitor: true, inputNames: { newPassword: 'The password' } });
    const fields = await fieldsIn(await readBytes(exchange, context.limits), exchange, context.limits);
    // A form without an action is sent to its page's own URL, with the token.
    const variables = { token: exchange.query.text('token') ?? '', password: fields?.text('password') ?? '' };
    const { data, errors } = await runner.executor.run(prepared, variables, context.renewed());
    if (errors?.[0]) throw toClientError(errors[0]);
    const { userErrors, session } = Object(data?.result);
    return { refusal: userErrors[0], role: session?.user.role };
  }

  async function handle(exchange: Exchange): Promise<void> {
    const { refusal, role = 'MEMBER' } = await outcomeOf(exchange);
    const { prefix, admin } = await runner.site();
    const onward = admin && role !== 'MEMBER' ? html`<p><a href="${prefix}${admin}">Manage the shop</a></p>` : '';
    if (!refusal) return sendSmallPage(exchange, runner, 'Done', html`<p>${done}</p>${onward}`);
    const content =
      refusal.code === 'BAD_CREDENTIALS'
        ? alert('This link has expired, or has been used. Ask for a new one.')
        : html`${alert(refusal.message)}<form method="post">${form}</form>`;
    return sendSmallPage(exchange, runner, title, content, 400);
  }
  return { method: 'POST', path, givesWay: true, handle };
}

export const linkEndpoints = PAGES.flatMap((page) =>
  [formEndpoint, answerEndpoint].map(
    (endpoint) =>
      (runner: Runner): Endpoint =>
        endpoint(page, runner),
  ),
);
