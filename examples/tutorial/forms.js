import { route } from './route.js';

/** @param {string} title @param {string} form @returns {Response} */
function page(title, form) {
  const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${title}</title>
<style>
body { max-width: 22rem; margin: 3rem auto; padding: 0 1rem; font: 1rem/1.5 system-ui, sans-serif; }
form, label { display: grid; gap: 0.25rem; }
form { gap: 1rem; }
input, button { padding: 0.4rem; font: inherit; }
</style>
<h1>${title}</h1>
${form}
</html>`;
  return new Response(html, { headers: { 'content-type': 'text/html; charset=utf-8' } });
}

// The actions are relative, so that they hold under GIMLET_PUBLIC_URL.
const LOGIN = `<form method="post" action="login">
<label>Email, mobile number or username <input name="username" autocomplete="username" required></label>
<label>Password <input name="password" type="password" autocomplete="current-password" required></label>
<button>Sign in</button>
</form>`;

const UPLOAD = `<form method="post" action="upload" enctype="multipart/form-data">
<label>Files <input name="file" type="file" multiple required></label>
<button>Upload</button>
</form>`;

export const forms = [route('/login', () => page('Sign in', LOGIN)), route('/upload', () => page('Upload', UPLOAD))];
