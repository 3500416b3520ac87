import { type MouseEvent, type ReactNode, useEffect, useState } from 'react';
import { inWords } from '../../api/failures.ts';
import { graphql } from '../../api/graphql.ts';
import { ask } from '../../api/requests.ts';
import { useSettled } from '../../browser/use-settled.ts';

const PREVIEW = graphql('query Preview($content: String!) { articlePreview(content: $content) }');

/** A link must not lead away from the text, and a footnote's `#` would be taken for a screen. */
function openElsewhere(event: MouseEvent): void {
  const link = event.target instanceof Element && event.target.closest('a');
  if (!link) return;
  event.preventDefault();
  if (!link.getAttribute('href')?.startsWith('#')) open(link.href, '_blank', 'noreferrer');
}

/** The server renders it, so that it is just what the blog will show. No cache keeps each state of the text. */
export function Preview({ content }: { content: string }): ReactNode {
  const settled = useSettled(content);
  const [shown, setShown] = useState({ html: '', failure: '' });
  useEffect(() => {
    let isWanted = true;
    ask(PREVIEW, { content: settled }).then(
      ({ articlePreview: html }) => isWanted && setShown({ html, failure: '' }),
      (error) => isWanted && setShown(({ html }) => ({ html, failure: inWords(error) })),
    );
    return () => {
      isWanted = false;
    };
  }, [settled]);

  return (
    <div className="field">
      <div className="above row">Preview</div>
      {/* biome-ignore lint/a11y/useKeyWithClickEvents: Enter on a link is a click too */}
      <section
        className="preview"
        aria-label="Preview"
        dir="auto"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
        tabIndex={0}
        onClick={openElsewhere}
        // The server turns any HTML in the Markdown into text.
        dangerouslySetInnerHTML={{ __html: shown.html }}
      />
      {shown.failure && <p className="fault">The preview is out of date. {shown.failure}</p>}
    </div>
  );
}
