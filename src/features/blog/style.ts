export const STYLE = `
:root { color-scheme: light dark; --paper: #fcfbf7; --ink: #22251f; --quiet: #62675b; --line: #e2e1d6; --wash: #f1f0e7; --accent: #3c6b17; }
@media (prefers-color-scheme: dark) {
  :root { --paper: #171916; --ink: #e6e8e0; --quiet: #a0a698; --line: #31352d; --wash: #22251f; --accent: #aed880; }
}
* { box-sizing: border-box; }
body { margin: 0 auto; max-width: 44rem; padding: 0 1.25rem 3rem; background: var(--paper); color: var(--ink);
  font: 1.0625rem/1.65 system-ui, sans-serif; overflow-wrap: anywhere; }
a { color: var(--accent); text-underline-offset: 0.2em; }
body > header { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0.25rem 1.25rem; padding: 1.25rem 0; border-bottom: 1px solid var(--line); }
body > header a { font-size: 0.95rem; text-decoration: none; }
body > header a:first-child { margin-right: auto; color: var(--ink); font-size: 1.2rem; font-weight: 700; }
h1, h2, h3 { font-family: Charter, Georgia, serif; line-height: 1.2; }
h1 { margin: 2.5rem 0 0.75rem; font-size: clamp(1.9rem, 6vw, 2.5rem); }
h2 { margin: 2rem 0 0.5rem; font-size: 1.45rem; }
.lead { margin-top: 0; color: var(--quiet); font-size: 1.15rem; }
.details { margin: 0.35rem 0; color: var(--quiet); font-size: 0.9rem; }
.details span { margin-left: 0.4rem; padding: 0.1rem 0.55rem; border-radius: 1rem; background: var(--wash); display: inline-block; }
.entry { padding: 1.5rem 0; border-top: 1px solid var(--line); }
.lead + .entry { margin-top: 2rem; }
.entry h2, .entry p:last-child { margin: 0; }
.entry h2 a { color: inherit; text-decoration: none; }
.entry h2 a:hover, body > header a:hover { color: var(--accent); text-decoration: underline; }
.content { margin-top: 1.75rem; padding-top: 0.75rem; border-top: 1px solid var(--line); }
.pages { display: flex; gap: 1rem; padding-top: 1.5rem; border-top: 1px solid var(--line); }
.pages [rel=next] { margin-left: auto; }
.entry { display: flow-root; }
.thumbnail { float: right; width: min(8rem, 28vw); aspect-ratio: 1; margin-left: 1.25rem; border-radius: 0.4rem; object-fit: cover; }
.cover { display: block; width: 100%; max-height: 22rem; margin-top: 1.5rem; border-radius: 0.4rem; object-fit: cover; }
.cover + .content { margin-top: 0.75rem; border-top: 0; }
img { max-width: 100%; height: auto; }
code, pre { border-radius: 0.3rem; background: var(--wash); font: 0.9em/1.5 ui-monospace, monospace; }
code { padding: 0.1em 0.3em; }
pre { padding: 1rem; overflow-x: auto; }
pre code { padding: 0; }
blockquote { margin: 1.25rem 0; padding-left: 1rem; border-left: 3px solid var(--accent); color: var(--quiet); }
table { display: block; overflow-x: auto; border-collapse: collapse; overflow-wrap: normal; }
th, td { padding: 0.5rem 1.25rem 0.5rem 0; border-bottom: 1px solid var(--line); }
.footnotes-sep { margin-top: 2rem; border: 0; border-top: 1px solid var(--line); }
.footnotes { color: var(--quiet); font-size: 0.9rem; }
.footnote-ref { line-height: 0; }
.footnote-ref a, .footnote-backref { text-decoration: none; }
th:not([align]) { text-align: left; }
`;
