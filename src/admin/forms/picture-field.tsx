import { type ReactNode, useState } from 'react';
import { inWords } from '../api/failures.ts';
import { uploadPicture } from '../api/files.ts';
import { Button } from '../ui/button.tsx';
import { DropZone } from '../ui/drop-zone.tsx';
import { Picture } from '../ui/picture.tsx';
import { Meter } from '../ui/signals.tsx';
import { Field, type FieldProps } from './field.tsx';
import { useHoldForm } from './form.tsx';

/** Its value is the picture's URL. The file is uploaded at once, and the record names it once the form is saved. */
export function PictureField({ label, hint, bind }: FieldProps<string>): ReactNode {
  const hold = useHoldForm();
  const [state, setState] = useState<{ isBusy?: boolean; fault?: string }>({});
  const what = label.toLowerCase();

  async function take([file]: [File, ...File[]]): Promise<void> {
    setState({ isBusy: true });
    try {
      bind.onChange((await hold(uploadPicture(file))).url);
      setState({});
    } catch (error) {
      setState({ fault: inWords(error) });
    }
  }

  return (
    <Field
      label={label}
      hint={hint}
      bind={{ ...bind, fault: state.fault ?? bind.fault }}
      isUnlabelled
      show={(url) => url && <Picture url={url} />}
    >
      {() => (
        <>
          <DropZone
            label={bind.value ? `Replace the ${what}` : `Add a ${what}`}
            hint="Drop a picture here, or choose one"
            accept="image/*"
            onFiles={take}
          >
            {bind.value ? <Picture url={bind.value} isLarge /> : undefined}
          </DropZone>
          {state.isBusy && <Meter label="Uploading" />}
          {bind.value && <Button label={`Remove the ${what}`} tone="quiet" onClick={() => bind.onChange('')} />}
        </>
      )}
    </Field>
  );
}
