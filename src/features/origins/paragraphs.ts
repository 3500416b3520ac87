/** What stands between the texts: a tag, a comment, or an element whose line ends are its own. */
const MARKUP = /(<pre[\s>].*?<\/pre>|<script[\s>].*?<\/script>|<style[\s>].*?<\/style>|<!--.*?-->|<\/?[a-z][^<>]*>)/is;
const BLOCK = /^<\/?(p|div|[uod]l|li|d[dt]|h[1-6r]|blockquote|pre|table|t[rhd]|thead|tbody|tfoot|fig\w+|section)\b/i;

/** WordPress stores classic text with bare line ends, and makes its paragraphs only when it shows it. */
export function withParagraphs(html: string): string {
  const parts = html.replace(/\r\n?/g, '\n').split(MARKUP);
  function marked(text: string, before = '', after = ''): string {
    if (BLOCK.test(before) && text !== text.trimStart()) return marked(text.trimStart(), before, after);
    const own = BLOCK.test(after) ? text.trimEnd() : text;
    return own.replace(/\n\s*\n/g, '<p></p>').replace(/^<br/i.test(before) ? /(?<!^)\n/g : /\n/g, '<br>');
  }
  return parts
    .map((part, index) => (index % 2 === 1 ? part : marked(part, parts[index - 1], parts[index + 1])))
    .join('');
}

/** WordPress's own shortcodes for a picture's caption and for a player, which an address alone becomes too. */
export function withoutShortcodes(html: string): string {
  return html
    .replace(
      /\[(?:wp_)?caption\b[^\]]*\](\s*(?:<a\s[^>]*>\s*)?<img[^>]*>(?:\s*<\/a>)?)(.{0,2000}?)\[\/(?:wp_)?caption\]/gs,
      '<p>$1</p><p>$2</p>',
    )
    .replace(/\[embed\b[^\]]*\]([^["<]*)\[\/embed\]/g, '<iframe src="$1"></iframe>')
    .replace(
      /(?<=(?:^|\n\r?\n|wp-block-embed__wrapper">\r?\n))(https?:\/\/[^\s"<]+)(?=\r?\n\r?\n|\r?\n<\/div>|$)/g,
      '<iframe src="$1"></iframe>',
    );
}
