import type { ReactNode } from 'react';
import { useNames } from '../../api/use-names.ts';
import { AlbumPicker } from '../../forms/album-picker.tsx';
import { Form } from '../../forms/form.tsx';
import { CheckField, RadioField, TextArea, TextField } from '../../forms/inputs.tsx';
import { NamesField } from '../../forms/names-field.tsx';
import { PictureField } from '../../forms/picture-field.tsx';
import { SaveBar } from '../../forms/save-bar.tsx';
import { TimeField } from '../../forms/time-field.tsx';
import { Card } from '../../ui/card.tsx';
import { type Article, CATEGORY_NAMES } from './operations.ts';
import { Preview } from './preview.tsx';
import { STANDINGS, standingOf } from './standing.ts';
import { TextEditor } from './text-editor.tsx';
import { useArticleForm } from './use-article-form.ts';

export function ArticleForm({ article }: { article?: Article }): ReactNode {
  const form = useArticleForm(article);
  const categories = useNames(CATEGORY_NAMES).map(({ name }) => name);
  const { state, content } = form.values;
  const time = form.field('publishAt');

  return (
    <Form form={form}>
      <Card>
        <TextField label="Title" bind={form.field('title')} />
        <div className="writing">
          <TextEditor bind={form.field('content')} />
          <Preview content={content} />
        </div>
      </Card>
      <div className="with-aside">
        <Card title="Details">
          <TextArea
            label="Summary"
            hint="The blog shows it in its list of articles."
            bind={form.field('introduction')}
            rows={2}
          />
          <NamesField label="Categories" bind={form.field('categories')} known={categories} />
          <AlbumPicker label="Albums that it is about" bind={form.field('albumIds')} />
          <div className="columns">
            <TextField label="Author" bind={form.field('byline')} />
            <TextField
              label="Web address"
              hint={
                article
                  ? 'Its last part. The old one will lead to the new.'
                  : 'Its last part. Empty makes one from the title.'
              }
              bind={form.field('permalink')}
            />
          </div>
          <CheckField label="Feature this article" bind={form.field('featured')} />
        </Card>
        <div className="stack">
          <Card title="Publishing">
            <RadioField label="Publishing" bind={form.field('state')} choices={STANDINGS} />
            {(state === 'SCHEDULED' || time.clash) && <TimeField label="Time of publication" bind={time} />}
          </Card>
          <Card title="Cover">
            <PictureField label="Cover" bind={form.field('cover')} />
          </Card>
        </div>
      </div>
      <SaveBar
        form={form}
        label={article && standingOf(article) === state ? 'Save' : STANDINGS[state].verb}
        isNew={!article}
      />
    </Form>
  );
}
