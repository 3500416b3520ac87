import './drop-zone.css';
import { Upload } from 'lucide-react';
import { type ChangeEvent, type ReactNode, useState } from 'react';

interface DropZoneProps {
  label: string;
  hint?: string;
  accept?: string;
  multiple?: boolean;
  onFiles(files: [File, ...File[]]): void;
  /** In the place of the icon. */
  children?: ReactNode;
}

/** Empties the input, so that the same file can be chosen again. */
export function takeFiles({ target }: ChangeEvent<HTMLInputElement>, onFiles: DropZoneProps['onFiles']): void {
  const [first, ...others] = target.files ?? [];
  target.value = '';
  if (first) onFiles([first, ...others]);
}

/** A browser's own file input covers it unseen, and takes the drop, the click and the keys. */
export function DropZone({ label, hint, onFiles, children = <Upload />, ...input }: DropZoneProps): ReactNode {
  const [isOver, setOver] = useState(false);
  return (
    <div className={isOver ? 'drop-zone over' : 'drop-zone'}>
      {children}
      <strong>{label}</strong>
      {hint && <span className="small">{hint}</span>}
      <input
        {...input}
        type="file"
        aria-label={label}
        title=""
        onChange={(event) => takeFiles(event, onFiles)}
        onDragEnter={() => setOver(true)}
        onDragLeave={() => setOver(false)}
        onDrop={() => setOver(false)}
      />
    </div>
  );
}
