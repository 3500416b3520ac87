import './picture.css';
import { Disc3, type LucideIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';

interface PictureProps {
  url: string | null | undefined;
  /** Stands in where there is no picture, or it does not load. */
  icon?: LucideIcon;
  isLarge?: boolean;
}

export function Picture({ url, icon: Icon = Disc3, isLarge }: PictureProps): ReactNode {
  const [broken, setBroken] = useState<string>();
  const className = isLarge ? 'picture large' : 'picture';
  if (url && url !== broken)
    return <img className={className} src={url} alt="" loading="lazy" onError={() => setBroken(url)} />;
  return (
    <span className={className}>
      <Icon />
    </span>
  );
}

interface PicturedProps extends PictureProps {
  title: string;
  to?: string;
  /** A second line. */
  children?: ReactNode;
}

/** A record in a list: its picture, and its title as the link to it. */
export function Pictured({ title, to, children, ...picture }: PicturedProps): ReactNode {
  return (
    <div className="pictured">
      <Picture {...picture} />
      <div>
        {to ? (
          <a className="title-link" href={`#${to}`}>
            <bdi>{title}</bdi>
          </a>
        ) : (
          <bdi>{title}</bdi>
        )}
        {children && <div className="faint small">{children}</div>}
      </div>
    </div>
  );
}
