import { builder } from '../../graphql/builder.ts';
import { badInput } from '../../graphql/errors.ts';
import { fitsIn } from '../../records/validation.ts';
import { renderMarkdown, withPrefix } from './markdown.ts';

builder.queryField('articlePreview', (t) =>
  t.string({
    description: 'The `contentHtml` that an article with this text would have.',
    access: 'EDITOR',
    args: { content: t.arg.string({ required: true, description: 'Markdown.' }) },
    resolve(_, { content }, { freshness, limits, loader, meter, now, prefix }) {
      if (!fitsIn(limits.maxContent, content))
        throw badInput(`content must be at most ${limits.maxContent} characters (GIMLET_MAX_CONTENT).`);
      // Each pause in typing brings a new text, which would push what readers want out of both caches.
      freshness.endAt(now());
      return loader.inTurn(async () =>
        meter.countReturned(withPrefix(await renderMarkdown(content, { keep: false }), prefix)),
      );
    },
  }),
);
