import { Bold, Heading, ImagePlus, Italic, Link, List } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { uploadPicture } from '../../api/files.ts';
import { Field } from '../../forms/field.tsx';
import { useHoldForm } from '../../forms/form.tsx';
import type { Binding } from '../../forms/use-form.ts';
import { act } from '../../ui/action.tsx';
import { Button } from '../../ui/button.tsx';
import { takeFiles } from '../../ui/drop-zone.tsx';

/** One without `after` belongs at the start of its line. */
const MARKS = [
  { label: 'Heading', icon: Heading, before: '## ' },
  { label: 'Bold', icon: Bold, before: '**', after: '**' },
  { label: 'Italic', icon: Italic, before: '*', after: '*' },
  { label: 'List', icon: List, before: '- ' },
  { label: 'Link', icon: Link, before: '[', after: '](https://)' },
];

/** As if it were typed, so that the browser's own undo takes it back. Nothing has replaced `execCommand` for that. */
function type(area: HTMLTextAreaElement, text: string, start: number, end = start): void {
  area.focus();
  area.setSelectionRange(start, end);
  document.execCommand('insertText', false, text);
}

function mark(area: HTMLTextAreaElement, { before, after }: (typeof MARKS)[number]): void {
  const { value, selectionStart: start, selectionEnd: end } = area;
  // A double click selects the space after a word too, and Markdown would not close a mark after that.
  const chosen = value.slice(start, end).trimEnd();
  if (after) type(area, before + chosen + after, start, start + chosen.length);
  else type(area, before, value.slice(0, start).lastIndexOf('\n') + 1);
  area.setSelectionRange(start + before.length, start + before.length + chosen.length);
}

export function TextEditor({ bind }: { bind: Binding<string> }): ReactNode {
  const area = useRef<HTMLTextAreaElement>(null);
  const chooser = useRef<HTMLInputElement>(null);
  const hold = useHoldForm();

  async function addPictures(files: File[]): Promise<void> {
    for (const file of files) {
      const { restId, name } = await uploadPicture(file);
      const description = name.replace(/\.\w+$/, '').replace(/[[\]\\]/g, '');
      // Without the server's prefix, which it adds as it renders.
      if (area.current) type(area.current, `\n![${description}](/static/${restId})\n`, area.current.selectionEnd);
    }
  }

  const add = (files: File[]): Promise<void> => act(() => hold(addPictures(files)));

  function addDropped(event: { preventDefault(): void }, { files }: DataTransfer): void {
    if (files.length === 0) return;
    event.preventDefault();
    void add([...files]);
  }

  return (
    <Field
      label="Text"
      hint="An empty line starts a new paragraph. The buttons add marks (Markdown), and the preview shows what they do."
      bind={bind}
      isUnlabelled
    >
      {(control) => (
        <>
          <div className="above row apart">
            <label htmlFor={control.id}>Text</label>
            <div className="row">
              {MARKS.map((each) => (
                <Button
                  key={each.label}
                  label={each.label}
                  icon={each.icon}
                  isIconOnly
                  tone="quiet"
                  onClick={() => area.current && mark(area.current, each)}
                />
              ))}
              <Button
                label="Put a picture in the text"
                icon={ImagePlus}
                isIconOnly
                tone="quiet"
                onClick={() => chooser.current?.click()}
              />
              <input
                ref={chooser}
                type="file"
                accept="image/*"
                multiple
                hidden
                onChange={(event) => takeFiles(event, add)}
              />
            </div>
          </div>
          <textarea
            className="input"
            dir="auto"
            {...control}
            ref={area}
            value={bind.value}
            onChange={(event) => bind.onChange(event.target.value)}
            onDrop={(event) => addDropped(event, event.dataTransfer)}
            onPaste={(event) => event.clipboardData.getData('text') || addDropped(event, event.clipboardData)}
          />
        </>
      )}
    </Field>
  );
}
