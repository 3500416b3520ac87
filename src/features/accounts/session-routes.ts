import { errorRecord, type Family, family, type Route, route, USER_ERRORS } from '../../rest/route.ts';
import { noted, optional, record, required, text } from '../../rest/shape.ts';
import { asUser, USER, user } from './user-routes.ts';

const TOKENS = { token: text, refresh_token: text };
const SESSION =
  `{ session { token: accessToken refresh_token: refreshToken user { ${USER} } } ${USER_ERRORS} }` as const;

const password = required('a long password');
const mobile = required('13800138000');
const code = required('1234', 'The code from /captcha/send.');

const userSession = record('UserSession', { data: user, ...TOKENS });

/** The Gin services differ in what they call the login, and in their words for success and failure. */
function loginFamily(paths: string[], loginField: string, words: { success: string; failure: string }): Family {
  const login = (path: string): Route =>
    route({
      method: 'POST',
      path,
      summary: 'Sign in with a password',
      takes: {
        [loginField]: required('member@example.com', 'An email address, a mobile number or a username.'),
        password,
      },
      operation: `mutation ($input: SignInInput!) { result: signIn(input: $input) ${SESSION} }`,
      variables: ({ fields }) => ({ input: { login: fields[loginField] ?? '', password: fields.password ?? '' } }),
      errors: ['BAD_CREDENTIALS'],
      gives: record('Login', { status: text, ...TOKENS }),
      body: ({ session }) => ({ status: words.success, ...session }),
    });
  return family({
    name: 'Signing in',
    inputNames: { login: loginField },
    errorShape: record('LoginError', { status: optional(text), error: optional(text) }),
    errorBody: ({ kind, message }) => (kind === 'BAD_CREDENTIALS' ? { status: words.failure } : { error: message }),
    routes: paths.map(login),
  });
}

export const sessionFamilies: Family[] = [
  loginFamily(['/loginJSON', '/loginXML', '/loginForm'], 'user', {
    success: 'you are logged in',
    failure: 'unauthorized',
  }),
  loginFamily(['/login'], 'username', { success: 'success', failure: 'failed' }),
  family({
    name: 'Signing in',
    inputNames: { passwordConfirmation: 'rePassword' },
    errorShape: errorRecord,
    errorBody: ({ message }) => ({ error: message }),
    routes: [
      route({
        method: 'POST',
        path: '/refresh',
        summary: 'Trade a refresh token for new tokens',
        takes: { refresh_token: required('from a login') },
        operation: `mutation ($token: String!) { result: sessionRefresh(refreshToken: $token) ${SESSION} }`,
        variables: ({ fields }) => ({ token: fields.refresh_token }),
        errors: ['BAD_CREDENTIALS'],
        gives: record('Tokens', TOKENS),
        body: ({ session }) => session,
      }),
      route({
        method: 'POST',
        path: '/captcha/send',
        summary: 'Send a four-digit code to a phone',
        takes: { mobile },
        operation: `mutation ($mobile: String!) { result: phoneCodeSend(mobile: $mobile) { mobile ${USER_ERRORS} } }`,
        variables: ({ fields }) => fields,
        gives: record('SentCode', { data: record('Mobile', { mobile: text }) }),
        body: (data) => ({ data }),
      }),
      route({
        method: 'POST',
        path: '/user/register',
        summary: 'Sign up with a mobile number',
        takes: {
          mobile,
          code,
          password,
          rePassword: password,
          nickname: required('newcomer', '2 to 10 characters.'),
          birthday: noted(text, { example: '2006-01-02' }),
        },
        operation: `mutation ($input: SignUpWithMobileInput!) { result: signUpWithMobile(input: $input) ${SESSION} }`,
        variables: ({ fields: { rePassword, birthday, ...fields } }) => ({
          input: { ...fields, passwordConfirmation: rePassword, birthday: birthday || null },
        }),
        errors: ['TAKEN', 'FORBIDDEN'],
        gives: userSession,
        body: ({ session }) => ({ ...session, data: asUser(session.user) }),
      }),
      route({
        method: 'POST',
        path: '/user/login',
        summary: 'Sign in with a phone code',
        takes: { mobile, code },
        operation: `mutation ($input: SignInWithCodeInput!) { result: signInWithCode(input: $input) ${SESSION} }`,
        variables: ({ fields }) => ({ input: fields }),
        errors: ['BAD_CREDENTIALS'],
        gives: userSession,
        body: ({ session }) => ({ ...session, data: asUser(session.user) }),
      }),
    ],
  }),
];
